"""The examples in the README and the manual. A `print(...)  # text` must print that text."""

import re
import subprocess
import sys
import unittest
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]


class Pages(unittest.TestCase):
    def check(self, page):
        script = "".join(re.findall(r"^```python\n(.*?)^```$", (ROOT / page).read_text(),
                                    re.MULTILINE | re.DOTALL))
        expected = re.findall(r"^ *print\(.*\) +# (.*)$", script, re.MULTILINE)
        self.assertTrue(expected, f"{page} has no example")
        run = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True)
        self.assertEqual(run.returncode, 0, run.stderr)
        self.assertEqual(run.stdout.splitlines(), expected)

    def test_the_readme_prints_what_it_says(self):
        self.check("README.md")

    def test_the_manual_prints_what_it_says(self):
        self.check("docs/python.md")
        self.check("docs/many.md")
