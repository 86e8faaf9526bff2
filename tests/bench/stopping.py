"""How long each command runs on after Ctrl-C, at large sizes and at several moments."""
import json
import os
import signal
import subprocess
import time
from pathlib import Path

from measuring import BUILD, duration, heading, line, run, target

MOMENTS = 0.2, 0.8, 2.5, 6  # seconds of processor time before the signal
COMMANDS = (
    "generate large.json",
    "import history.csv --machines 100",
    "smooth random:m=5000000,n=10",
    "plan random:m=100000,n=1000000 -a optimize --csv",
    "plan random:m=5000000,n=50000000 -a lp-greedy --csv",
    "sample balls:m=5000000 --samples 100 --csv",
    "assign balls:m=5000000 --reservation all --sample 0",
    "draw balls:m=1000000",
    "draw balls:m=300000 --json",
    "evaluate coins:m=7000 --reservation all",
    "compare balls:m=5000000",
    "compare random:m=100000 --only pull,lookahead,online,list",
    "backtest history.csv --machines 100",
    "tradeoff random:m=100000",
    "experts loads.csv --machines 64 --slots 9",
    "exact speed-trap:m=5,n=12",
    "hunt --gap price --budget 100",
    "sweep coins --vary m=1000,7000",
    "throw --bins 100000000 --balls 1000000000000 --rule two --runs 1",
    "queue --servers 1000000 --load 0.99 --rule two",
    "sessions export large --db large.db")


def write_inputs() -> None:
    with open("history.csv", "w") as history:
        history.write("period,job,size\n")
        history.writelines(f"{row // 100000},j{row % 100000},{row * 7919 % 997 + 1}\n" for row in range(5000000))
    with open("loads.csv", "w") as loads:
        loads.write("step,layer,expert,tokens\n")
        loads.writelines(f"{row >> 15},{row >> 9 & 63},{row & 511},{row * 7919 % 997}\n" for row in range(1 << 21))
    Path("large.json").write_text(json.dumps({"machines": [{"count": 100}], "jobs": [
        {"name": f"j{job}", "size": job % 997 + 1} for job in range(2000000)]}))
    run("slbr", "plan", "balls:m=3000000", "-a", "uniform", "--save", "large", "--db", "large.db", "--json")


def processor_seconds(process: subprocess.Popen) -> float:
    fields = Path(f"/proc/{process.pid}/stat").read_text().rpartition(")")[2].split()
    return (int(fields[11]) + int(fields[12])) / os.sysconf("SC_CLK_TCK")


def start(command: str, moment: float) -> subprocess.Popen | None:
    """The command, once it has run for that long. None if it ends before."""
    process = subprocess.Popen([BUILD / "slbr", *command.split(), "--threads", "1"], stdout=subprocess.DEVNULL,
                               stderr=subprocess.PIPE, preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL))
    while process.poll() is None:
        if processor_seconds(process) >= moment:
            return process
        time.sleep(0.01)
    if process.returncode:
        raise SystemExit(f"{command} failed: {process.communicate()[1].decode()}")
    return None


def delay(command: str, moment: float) -> float | None:
    """Processor time from the signal to the end. plan takes two, since the first asks it for its best so far."""
    process = start(command, moment)
    if not process:
        return None
    if "-a optimize" in command:
        process.send_signal(signal.SIGINT)
        time.sleep(0.05)
    before = processor_seconds(process)
    os.kill(process.pid, signal.SIGINT)
    os.waitid(os.P_PID, process.pid, os.WEXITED | os.WNOWAIT)
    after = processor_seconds(process)
    process.communicate()
    return after - before


def cancel() -> None:
    heading("After Ctrl-C", "Command", "Signals", "Longest", "Target")
    write_inputs()
    for command in COMMANDS:
        delays = [seconds for moment in MOMENTS if (seconds := delay(command, moment)) is not None]
        line(f"`{command}`", len(delays), duration(max(delays, default=0)),
             target("0.5 s", bool(delays) and max(delays) <= 0.5))
