"""A real two-node SLURM cluster, in namespaces of its own: only loopback, and all ends with it."""
import os
import shutil
import subprocess
import time
from pathlib import Path

from support import call, wait_for

UNSHARE = ["unshare", "--net", "--pid", "--fork", "--mount-proc", "--kill-child"]

CONFIGURATION = """
ClusterName=test
SlurmctldHost=localhost(127.0.0.1)
SlurmUser=root
AuthInfo=socket={dir}/munge.socket
CommunicationParameters=NoCtldInAddrAny,NoInAddrAny
SlurmdParameters=config_overrides
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
JobAcctGatherType=jobacct_gather/none
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU
SchedulerParameters=sched_interval=1,batch_sched_delay=0
ReturnToService=2
KillWait=2
StateSaveLocation={dir}/state
SlurmctldPidFile={dir}/controller.pid
SlurmctldLogFile={dir}/controller.log
SlurmdSpoolDir={dir}/spool/%n
SlurmdPidFile={dir}/%n.pid
SlurmdLogFile={dir}/%n.log
TmpFS={dir}/tmp/%n
NodeName=DEFAULT CPUs=16 RealMemory=900
NodeName=n1 NodeHostname=localhost NodeAddr=127.0.0.1 Port=26821 Features=fast
NodeName=n2 NodeHostname=localhost NodeAddr=127.0.0.1 Port=26822
PartitionName=all Nodes=n1,n2 Default=YES MaxTime=INFINITE State=UP
"""

BOOT = """
ip link set lo up && ip addr add 127.0.0.2/8 dev lo || exit
munged --force --key-file="$1/munge.key" --socket="$1/munge.socket" --pid-file="$1/munge.pid" \
  --log-file="$1/munge.log" --seed-file="$1/munge.seed" || exit
slurmctld && slurmd -N n1 && slurmd -N n2 && touch "$1/up" || exit
while true; do sleep 1000 & wait; done
"""


def obstacle():
    """Why the cluster cannot run here, or None."""
    for program in ("slurmctld", "slurmd", "sbatch", "munged", "ip", "unshare", "nsenter"):
        if shutil.which(program) is None:
            return f"{program} is not installed"
    if os.geteuid() != 0 or subprocess.run([*UNSHARE, "true"], capture_output=True).returncode != 0:
        return "it needs root, with the right to make namespaces"
    return None


def plugins_without_pmix(folder):
    """As SLURM is built by default from 23.11 on."""
    installed = next(found for libraries in ("lib/*", "lib64", "lib")
                     for found in Path("/usr").glob(f"{libraries}/slurm*/mpi_pmi2.so")).parent
    folder.mkdir()
    for plugin in installed.glob("*.so"):
        if not plugin.name.startswith("mpi_pmix"):
            (folder / plugin.name).symlink_to(plugin)
    return folder


class Cluster:
    def __init__(self, folder, pmix=True):
        for name in ("state", "spool/n1", "spool/n2", "tmp/n1", "tmp/n2"):
            (folder / name).mkdir(parents=True)
        (folder / "munge.key").write_bytes(os.urandom(128))
        (folder / "munge.key").chmod(0o600)
        settings = "" if pmix else f"PluginDir={plugins_without_pmix(folder / 'plugins')}\n"
        (folder / "slurm.conf").write_text(settings + CONFIGURATION.format(dir=folder))
        # Shared memory fails with two nodes on one host.
        self.environment = dict(os.environ, SLURM_CONF=str(folder / "slurm.conf"),
                                OMPI_MCA_btl="self,tcp", OMPI_MCA_btl_tcp_if_include="lo")
        self.holder = subprocess.Popen([*UNSHARE, "bash", "-c", BOOT, "boot", folder],
                                       env=self.environment, stdin=subprocess.DEVNULL)
        try:
            wait_for((folder / "up").exists)
            wait_for(lambda: self("sinfo", "-h", "-o", "%D %T") == "2 idle", pause=0.2)
        except BaseException:
            self.close()
            raise

    def __call__(self, *words):
        enter = ["nsenter", f"--net=/proc/{self.holder.pid}/ns/net"]
        return call([*enter, *words], env=self.environment, timeout=60).stdout.strip()

    def kill(self, pid):
        """The cluster has process ids of its own."""
        call(["nsenter", f"--pid=/proc/{self.holder.pid}/ns/pid_for_children", "sh", "-c",
              f"kill -KILL {int(pid)}"])

    def close(self):
        self.holder.kill()
        self.holder.wait()

    def release_requeued(self, job):
        """SLURM holds a requeued job for two minutes."""
        wait_for(lambda: "JobState=PENDING" in (state := self("scontrol", "show", "job", job))
                 and "Restarts=1" in state, pause=0.2)
        time.sleep(2)  # A node refuses a job within the second in which it revoked it.
        self("scontrol", "update", f"jobid={job}", "StartTime=now")

    def drain(self):
        wait_for(lambda: self("squeue", "-h") == "", seconds=300, pause=0.3)
