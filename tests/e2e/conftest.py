import signal

import pytest

signal.signal(signal.SIGHUP, signal.SIG_DFL)  # Under nohup, the programs would ignore it too.


@pytest.fixture(autouse=True)
def in_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def pytest_sessionfinish(session, exitstatus):
    """A suite that ran nothing is skipped for CTest too, not passed."""
    stats = session.config.pluginmanager.get_plugin("terminalreporter").stats
    if exitstatus == 0 and not stats.get("passed"):
        session.exitstatus = 77
