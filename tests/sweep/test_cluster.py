"""On a real Dask cluster, which listens on this machine's loopback address alone."""

import socket

import dask
import pandas as pd
import psutil
import pytest
from distributed import LocalCluster

import skysink
from skysink.sweep import run_study
from skysink.sweep.store import Store

NO_DASHBOARD = {"dashboard": False, "dashboard_address": "127.0.0.1:0"}


def loopback_cluster(workers, folder):
    return LocalCluster(
        host="127.0.0.1",
        n_workers=workers,
        threads_per_worker=1,
        processes=True,
        dashboard_address=None,
        scheduler_kwargs=NO_DASHBOARD,
        local_directory=folder,
    )


def test_a_worker_killed_in_mid_study_leaves_the_table_as_it_is_locally(
    many_sites, tmp_path, monkeypatch
):
    # The workers start elsewhere, so to them these relative paths lead nowhere.
    with loopback_cluster(2, tmp_path / "dask") as cluster, monkeypatch.context() as patch:
        patch.chdir(many_sites.parent)
        add, killed = Store.add, []

        def meddle(store, outcomes):
            add(store, outcomes)
            for nanny in cluster.workers.values():
                if not killed and cluster.scheduler.workers[nanny.worker_address].processing:
                    killed.append(nanny.worker_address)
                    nanny.status = type(nanny.status).closing_gracefully  # So it stays dead.
                    psutil.Process(nanny.pid).kill()

        patch.setattr(Store, "add", meddle)
        remote = run_study("study.toml", tmp_path / "remote", scheduler=cluster.scheduler_address)
        assert killed and killed[0] not in cluster.scheduler.workers
    local = run_study(many_sites, tmp_path / "local", workers=1)
    assert set(local["status"]) == {"ok"}
    pd.testing.assert_frame_equal(remote, local, check_exact=True)
    assert (
        len({(tmp_path / folder / "results.csv").read_bytes() for folder in ("remote", "local")})
        == 1
    )


def test_a_study_waits_for_workers_and_stops_if_the_scheduler_goes(
    many_sites, tmp_path, monkeypatch
):
    with loopback_cluster(0, tmp_path / "dask") as cluster:
        said = []
        monkeypatch.setattr(
            "skysink.sweep.cluster.note", lambda text: (said.append(text), cluster.close())
        )
        with (
            dask.config.set({"distributed.comm.timeouts.connect": "2s"}),
            pytest.raises(skysink.SkysinkError, match="the scheduler has gone"),
        ):
            run_study(many_sites, tmp_path / "out", scheduler=cluster.scheduler_address)
    assert "has no workers" in said[0]
    assert not (tmp_path / "out" / "results.csv").exists()


def test_an_address_where_nothing_listens_is_refused(cli, many_sites, tmp_path):
    with socket.socket() as held, dask.config.set({"distributed.comm.timeouts.connect": "0.3s"}):
        held.bind(("127.0.0.1", 0))
        address = f"tcp://127.0.0.1:{held.getsockname()[1]}"
        status, _, err = cli("study", many_sites, "-d", tmp_path / "out", "--scheduler", address)
    assert status == 2 and "no Dask scheduler answers" in err


@pytest.mark.parametrize("address", ["", "127.0.0.1", "http://127.0.0.1:0", "tcp://127.0.0.1:port"])
def test_a_malformed_address_is_refused_before_any_connection(cli, many_sites, tmp_path, address):
    status, _, err = cli("study", many_sites, "-d", tmp_path / "out", "--scheduler", address)
    assert status == 2 and "as in tcp://HOST:8786" in err
