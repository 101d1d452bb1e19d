"""Runs the workflow through a real, one-node SLURM on loopback. It needs root and Debian's
slurmctld, slurmd and slurm-client, and runs only with TTPKIT_TEST_SLURM=1."""

import os
import re
import shutil
import socket
import subprocess
import time

import pytest
from project import Project
from test_experiment import write_experiment

pytestmark = pytest.mark.skipif(
    not os.environ.get("TTPKIT_TEST_SLURM"), reason="set TTPKIT_TEST_SLURM=1 to run it"
)

CONFIGURATION = """ClusterName=test
SlurmctldHost={host}(127.0.0.1)
SlurmctldPort=16817
SlurmdPort=16818
CommunicationParameters=NoCtldInAddrAny,NoInAddrAny
AuthType=auth/none
CredType=cred/none
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
MpiDefault=none
SlurmUser=root
StateSaveLocation={folder}/state
SlurmdSpoolDir={folder}/spool
SlurmctldPidFile={folder}/slurmctld.pid
SlurmdPidFile={folder}/slurmd.pid
SlurmctldLogFile={folder}/slurmctld.log
SlurmdLogFile={folder}/slurmd.log
JobCompType=jobcomp/filetxt
JobCompLoc={folder}/jobs.txt
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU
SchedulerParameters=batch_sched_delay=0,sched_min_interval=0
SlurmdParameters=config_overrides
MinJobAge=3600
ReturnToService=2
NodeName={host} NodeAddr=127.0.0.1 CPUs=2 RealMemory=16000
PartitionName=main Nodes=ALL Default=YES State=UP
"""


@pytest.fixture
def slurm(tmp_path, monkeypatch):
    folder = tmp_path / "slurm"
    for name in ("state", "spool"):
        (folder / name).mkdir(parents=True)
    host = socket.gethostname().split(".")[0]
    (folder / "slurm.conf").write_text(CONFIGURATION.format(host=host, folder=folder))
    monkeypatch.setenv("SLURM_CONF", str(folder / "slurm.conf"))
    # The executor plugin clears SLURM_CONF inside a job, where srun still needs it.
    (srun := folder / "srun").write_text(
        f'#!/bin/sh\nSLURM_CONF="{folder}/slurm.conf" exec {shutil.which("srun")} "$@"\n'
    )
    srun.chmod(0o755)
    monkeypatch.setenv("PATH", f"{folder}{os.pathsep}{os.environ['PATH']}")
    daemons = [
        subprocess.Popen([name, "-D"], stderr=subprocess.DEVNULL)
        for name in ("slurmctld", "slurmd")
    ]
    try:
        for _ in range(30):
            if "idle" in subprocess.run(["sinfo", "-h"], capture_output=True, text=True).stdout:
                break
            time.sleep(1)
        else:
            pytest.fail((folder / "slurmctld.log").read_text())
        yield folder
    finally:
        for daemon in daemons:
            daemon.terminate()
            daemon.wait()


OPTIONS = ["--slurm-status-command", "squeue", "--slurm-no-account"]
OPTIONS += ["--slurm-init-seconds-before-status-checks", "3", "--workflow-profile", "slurm"]


def test_an_experiment_runs_through_slurm(slurm, tmp_path):
    project, file = Project(tmp_path / "project"), write_experiment(tmp_path / "paper")
    project.run(*OPTIONS, "--retries", "0", "--config", f"experiment={file}")
    assert (tmp_path / "paper/first/report.html").exists()
    assert re.findall(r"JobState=(\w+)", (slurm / "jobs.txt").read_text()) == ["COMPLETED"] * 2


def test_the_smoke_preset_runs_through_slurm(slurm, tmp_path):
    project = Project(tmp_path / "project")
    project.run(*OPTIONS, "--retries", "0", "--config", "preset=smoke")
    assert (project.folder / "results/smoke/index.html").exists()
    jobs = (slurm / "jobs.txt").read_text()
    assert set(re.findall(r"JobState=(\w+)", jobs)) == {"COMPLETED"}
    assert len(set(re.findall(r"TimeLimit=(\d+)", jobs))) > 1
