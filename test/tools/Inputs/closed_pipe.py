"""Runs a command whose output nobody reads, and expects status 1."""

import os
import subprocess
import sys

reader, writer = os.pipe()
os.close(reader)
assert subprocess.run(sys.argv[1:], stdout=writer, check=False).returncode == 1
