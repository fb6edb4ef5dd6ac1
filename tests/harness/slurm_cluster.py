"""A real one-node Slurm cluster in network and process namespaces of its own."""

import os
import shutil
import subprocess

from harness_support import wait_until

PROGRAMS = ["slurmctld", "slurmd", "sbatch", "sinfo", "unshare", "nsenter", "ip"]
UNSHARE = ["unshare", "--net", "--pid", "--fork", "--kill-child", "--mount-proc"]

CONFIGURATION = """
ClusterName=test
SlurmctldHost=localhost(127.0.0.1)
SlurmUser=root
AuthType=auth/none
CredType=cred/none
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
MpiDefault=none
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU
SchedulerParameters=batch_sched_delay=0,sched_interval=1,sched_min_interval=0
SlurmdParameters=config_overrides
MailProg=/bin/true
ReturnToService=2
MaxArraySize=5
StateSaveLocation={folder}/state
SlurmdSpoolDir={folder}/spool
SlurmctldPidFile={folder}/slurmctld.pid
SlurmdPidFile={folder}/slurmd.pid
NodeName=node NodeHostname=localhost NodeAddr=127.0.0.1 CPUs=4 State=UNKNOWN
PartitionName=main Nodes=node Default=YES State=UP
"""

# Slurm resolves no address at all while 127.0.0.1 is the only one.
START = """
ip link set lo up && ip address add 127.0.0.2/8 dev lo || exit
slurmctld -D -i &
slurmd -D -N node &
touch started
wait
"""


def why_unavailable():
    absent = [program for program in PROGRAMS if not shutil.which(program)]
    if absent:
        return f"not installed: {', '.join(absent)}"
    if subprocess.run([*UNSHARE, "true"], capture_output=True).returncode != 0:
        return "no privilege to make a network namespace"
    return None


class Cluster:
    """Every process of the cluster ends with `stop`, since its process namespace does."""

    def __init__(self, folder):
        (folder / "slurm.conf").write_text(CONFIGURATION.format(folder=folder))
        self.environment = {"PATH": os.environ["PATH"], "SLURM_CONF": str(folder / "slurm.conf")}
        self.folder = folder
        with open(folder / "daemons.log", "w") as log:
            self.holder = subprocess.Popen([*UNSHARE, "sh", "-c", START], cwd=folder,
                                           env=self.environment, stdout=log, stderr=log)
        self.prefix = ["nsenter", f"--net=/proc/{self.holder.pid}/ns/net"]

    def wait_until_ready(self):
        wait_until((self.folder / "started").exists)
        wait_until(lambda: self("sinfo", "--noheader", "--format=%t") == "idle")

    def __call__(self, *command):
        return subprocess.run([*self.prefix, *command], env=self.environment, text=True,
                              capture_output=True).stdout.strip()

    def jobs(self, state):
        return self("squeue", "--noheader", "--array", f"--states={state}", "--format=%i").split()

    def stop(self):
        self.holder.kill()
        self.holder.wait()
