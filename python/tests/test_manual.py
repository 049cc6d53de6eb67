import re
import subprocess
import sys

import pytest


@pytest.mark.parametrize("page", ["README.md", "docs/python.md"])
def test_each_example_prints_what_its_last_comment_says(repository, page):
    examples = re.findall(r"```python\n(.*?)```", (repository / page).read_text("utf-8"), re.DOTALL)
    assert examples
    for example in examples:
        run = subprocess.run([sys.executable, "-c", example], cwd=repository, capture_output=True, text=True)
        assert run.stdout.strip() == example.rpartition("# ")[2].strip(), run.stderr
