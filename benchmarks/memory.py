"""Peak memory, the random start included, and how time and memory grow with size."""

import subprocess
import sys
import tracemalloc

import ca_explorer as ca
from benchmarks.timing import Row, ms, race

# The peak of a whole new process, as Linux counts it.
LONG_RUN = """
import re, time, ca_explorer as ca
start = time.perf_counter()
history = ca.Experiment(ca.Wolfram(30), 10**6, steps=10**4).run(every=100)
seconds = time.perf_counter() - start
print(seconds, 1024 * int(re.search(r"VmHWM:\\s*(\\d+)", open("/proc/self/status").read())[1]))
"""


def mb(size):
    return f"{size / 1e6:.3g} MB"


def peak(experiment):
    """The most bytes that a run holds at once, and those of its history."""
    tracemalloc.start()
    history, most = experiment.run(), tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return most, history.nbytes


def rows():
    chimera = ca.examples.chimera(30)
    for work, experiment in [
        ("chimera, 200×400", chimera.replace(steps=400)),
        ("chimera, 1,000,000×50", chimera.replace(lattice=10**6, steps=50)),
        ("Life, 512×512, 100 steps", ca.Experiment(ca.Life(), (512, 512), steps=100)),
    ]:
        most, kept = peak(experiment)
        yield Row(f"Memory: {work}", mb(most), f"its history: {mb(kept)}", most / kept, high=1.5)
    seconds, most = map(float, subprocess.check_output([sys.executable, "-c", LONG_RUN]).split())
    work = "Memory of the process: rule 30, 10⁶×10⁴, every 100th frame"
    yield Row(work, f"{mb(most)}, in {ms(seconds)}", "200 MB", most / 200e6, high=1)
    base = chimera.replace(lattice=100_000, steps=200)
    for what, larger in ("sites", base.replace(lattice=10**6)), ("steps", base.replace(steps=2000)):
        work, (a, b) = f"ten times the {what} of a chimera, 100,000×200", race(larger.run, base.run, rounds=3)
        yield Row(f"Time: {work}", ms(a), ms(b), a / b, high=15)
        a, b = peak(larger)[0], peak(base)[0]
        yield Row(f"Memory: {work}", mb(a), mb(b), a / b, high=15)
