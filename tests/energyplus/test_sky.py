"""The sky that EnergyPlus simulates is the library's, whatever the calendar or the file."""

import numpy as np
import pandas as pd
import pytest

from skysink.longwave.sky import sky
from skysink.physics.pond import estimated_cooling_fraction
from skysink_energyplus import compare, run
from tests.energyplus.support import outputs, read_eso

SKY = "ENVIRONMENT", "Site Sky Temperature"
WEEK = "RunPeriod, Week, 6, 1, , 6, 7, , Sunday, No, No, No, No, No;"
YEAR = WEEK, "RunPeriod, Year, 1, 1, , 12, 31, , Sunday, No, No, No, No, No;"
HOURLY = "Timestep, 4", "Timestep, 1"


def at_hours(table, hourly):
    """The library's records for the hours that EnergyPlus reported."""
    start = table.index - pd.Timedelta(hours=1)
    on_the_hour = table.set_axis([start.month, start.day, start.hour + 1])[start.minute == 0]
    return on_the_hour.loc[pd.MultiIndex.from_frame(hourly[["month", "day", "hour"]])]


def test_a_denver_year_has_the_librarys_sky_and_ashrae_140s(stand, data, out):
    weather = data / "weather/denver-725650-tmy3.epw"
    hourly = run(stand(outputs(SKY[1]), YEAR, HOURLY), weather, out).hourly
    simulated, library = read_eso(out)[SKY], sky(weather)
    assert simulated == pytest.approx(library["temp_sky"].to_numpy(), abs=0.05)
    figures = simulated.mean(), simulated.min(), simulated.max()
    assert figures == pytest.approx((-5.9, -46.9, 24.6), abs=0.1)
    for name, column, tolerance in [
        ("Skysink Sky Temperature", "temp_sky", 0.05),
        ("Skysink Sky Emissivity", "sky_emissivity", 0.001),
        ("Skysink Selective Sky Temperature", "temp_sky_selective", 0.1),
    ]:
        assert hourly[name].to_numpy() == pytest.approx(library[column].to_numpy(), abs=tolerance)


def test_cool_sky_hours_count_the_summer_and_start_again_each_year(stand, phoenix, out):
    hours, fraction = "Skysink Cool Sky Hours", "Skysink Estimated Cooling Fraction"
    years = WEEK, "RunPeriod, Long, 5, 1, 2017, 6, 10, 2018, , No, No, No, No, No;"
    run(stand(outputs(hours, fraction), years, ("Timestep, 4", "Timestep, 2")), phoenix, out)
    eso = read_eso(out)
    so_far = eso["EMS", hours][47::48]  # at the end of each day
    assert not so_far[:31].any()
    # Phoenix has 704, and a few lie within the rounding of the weather file.
    assert so_far[122] == so_far[364] == pytest.approx(704, abs=2)
    assert so_far[365:] == pytest.approx(so_far[:41])
    assert eso["EMS", fraction] == pytest.approx(
        estimated_cooling_fraction(eso["EMS", hours], np), abs=1e-5
    )


def test_a_southern_summer_is_december_to_february(stand, phoenix, tmp_path, out):
    (tmp_path / "south.epw").write_bytes(phoenix.read_bytes().replace(b",33.45,", b",-33.45,", 1))
    turn = WEEK, "RunPeriod, Turn, 2, 27, , 3, 2, , Sunday, No, No, No, No, No;"
    hourly = run(stand("", turn, HOURLY), tmp_path / "south.epw", out).hourly
    assert hourly["Skysink Sky Temperature"].max() < 16
    assert hourly["Skysink Cool Sky Hours"].tolist() == [*range(1, 49), *[48] * 48]


def test_several_run_periods_under_daylight_saving(stand, phoenix, out):
    periods = """RunPeriod, Summer, 6, 1, , 6, 2, , Sunday, No, No, No, No, No;
        RunPeriod, Change, 3, 11, , 3, 14, , Saturday, No, No, No, No, No;
        RunPeriod, New year, 12, 31, , 1, 1, , Sunday, No, No, No, No, No;
        RunPeriodControl:DaylightSavingTime, 3/12, 11/5;"""
    result = run(stand(outputs(SKY[1]), (WEEK, periods)), phoenix, out, radiators={"Flat": "ideal"})
    assert len(result.hourly) == 8 * 24
    library = at_hours(sky(phoenix), result.hourly)
    assert read_eso(out)[SKY][3::4] == pytest.approx(library["temp_sky"].to_numpy(), abs=0.05)
    cool = result.hourly.groupby("period")["Skysink Cool Sky Hours"].max()
    assert cool["SUMMER"] > 0
    assert cool["CHANGE"] == cool["NEW YEAR"] == 0


def test_a_leap_day(stand, data, tmp_path, out):
    # EnergyPlus skips the day unless the header says that it is there.
    content = (data / "weather/los-angeles-leap-year.epw").read_bytes()
    weather = tmp_path / "leap.epw"
    weather.write_bytes(content.replace(b"SAVINGS,,", b"SAVINGS,Yes,"))
    leap = WEEK, "RunPeriod, Leap, 2, 28, 2016, 3, 2, 2016, , No, No, No, No, No;"
    hourly = run(stand("", leap, HOURLY), weather, out, radiators={"Flat": "ideal"}).hourly
    assert hourly["day"].unique().tolist() == [28, 29, 1, 2]
    library = at_hours(sky(weather), hourly)["temp_sky"].to_numpy()
    assert hourly["Skysink Sky Temperature"].to_numpy() == pytest.approx(library, abs=0.05)


@pytest.mark.long
def test_every_sample_of_weather_runs_with_the_librarys_sky(stand, data, tmp_path):
    files = sorted((data / "weather").iterdir())
    assert len(files) > 10
    for file in files:
        library = sky(file)
        day = library.index[len(library) // 2]
        period = WEEK, f"RunPeriod, Day, {day.month}, {day.day}, , {day.month}, {day.day};"
        model = stand(outputs(SKY[1]), period)
        result = run(model, file, tmp_path / "out", radiators={"Flat": "ideal"})
        expected = at_hours(library, result.hourly)["temp_sky"].to_numpy()
        assert read_eso(result.directory)[SKY][3::4] == pytest.approx(expected, abs=0.05), file
        assert result.severe_errors == 0, file


def test_half_hourly_weather_keeps_every_record_if_the_model_has_its_step(stand, data, tmp_path):
    weather = data / "weather/nsrdb-30-minute.epw"
    sun = "Site Direct Solar Radiation Rate per Area"
    run(stand(outputs(SKY[1], sun), ("Timestep, 4", "Timestep, 2")), weather, tmp_path / "kept")
    library = sky(weather)["temp_sky"].to_numpy()[151 * 48 : 158 * 48]
    assert read_eso(tmp_path / "kept")[SKY] == pytest.approx(library, abs=0.05)
    with pytest.warns(match="made hourly"):
        run(stand(outputs(sun)), weather, tmp_path / "hourly")
    kept, hourly = (
        read_eso(tmp_path / folder)["ENVIRONMENT", sun] for folder in ("kept", "hourly")
    )
    assert hourly.mean() == pytest.approx(kept.mean(), rel=0.01)


def test_windows_see_the_same_sky(office, phoenix, out):
    face = "Surface Outside Face Temperature"
    compare(office(outputs(face, SKY[1])), phoenix, out)
    ours, theirs = read_eso(out), read_eso(out / "baseline")
    key = "NORTH WINDOW", face
    assert np.corrcoef(ours[key] - theirs[key], ours[SKY] - theirs[SKY])[0, 1] > 0.8
    assert (ours[key] - theirs[key]).mean() < -0.2


@pytest.mark.parametrize("own", [", Brunt, , No", "Week, ScheduleValue, Cold"])
def test_the_models_own_sky_gives_way_and_the_baseline_keeps_it(stand, phoenix, out, own):
    extra = f"WeatherProperty:SkyTemperature, {own}; Schedule:Constant, Cold, , -30;"
    with pytest.warns(match="takes the place of the model's WeatherProperty"):
        hourly = (
            compare(stand(extra + outputs(SKY[1]), HOURLY), phoenix, out).results["skysink"].hourly
        )
    library = at_hours(sky(phoenix), hourly)["temp_sky"].to_numpy()
    assert read_eso(out)[SKY] == pytest.approx(library, abs=0.05)
    assert "WeatherProperty:SkyTemperature" in (out / "baseline/in.idf").read_text()


def test_a_named_model_gives_energyplus_its_own_sky_back(stand, phoenix, out):
    compare(stand(outputs(SKY[1]), HOURLY), phoenix, out, model="clark-allen")
    assert read_eso(out)[SKY] == pytest.approx(read_eso(out / "baseline")[SKY], abs=0.25)


def test_missing_records_are_not_taken_for_other_weather(stand, phoenix, tmp_path, out):
    lines = phoenix.read_text().splitlines()
    for index in range(8 + 152 * 24, 8 + 154 * 24):
        cells = lines[index].split(",")
        cells[6] = "99.9"
        lines[index] = ",".join(cells)
    (tmp_path / "gap.epw").write_text("\n".join(lines) + "\n")
    hourly = run(stand(), tmp_path / "gap.epw", out, radiators={"Flat": "ideal"}).hourly
    assert hourly["temp_roof"].between(-10, 45).all()
