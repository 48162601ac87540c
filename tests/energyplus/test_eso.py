"""EnergyPlus's output is read alike however it is laid out."""

import pytest

from skysink_energyplus import run
from skysink_energyplus.results import eso
from tests.energyplus.support import DESIGN_DAY, FACE, read_eso

AT_EVERY_FREQUENCY = "".join(
    f"Output:Variable, Roof, {FACE}, {frequency};"
    for frequency in ("Detailed", "Timestep", "Hourly", "Daily", "Monthly", "Annual", "RunPeriod")
)


def test_windows_line_ends_and_small_blocks_among_other_outputs(office, phoenix, out, monkeypatch):
    with_design_day = "No, No, No, No, Yes;", "No, No, No, Yes, Yes;"
    run(office(DESIGN_DAY + AT_EVERY_FREQUENCY, with_design_day), phoenix, out)
    expected = read_eso(out, "Hourly")["ROOF", FACE][-72:]
    file = out / eso.OUTPUT_FILE
    name = file.read_text().rpartition("\n1,")[2].partition(",")[0]
    file.write_bytes(file.read_bytes().replace(b"\n", b"\r\n"))
    monkeypatch.setattr(eso, "_BLOCK", 5000)
    output, roof = eso.read_output(out, lambda _: True, [[name]]), eso.Name("ROOF", FACE)
    assert output.hourly[roof].to_numpy() == pytest.approx(expected, rel=1e-12)
    assert output.totals[roof] == pytest.approx(expected.mean(), rel=1e-9)
    hours = [[name, 7, day, hour] for day in (1, 2, 3) for hour in range(1, 25)]
    assert output.stamps.to_numpy().tolist() == hours
