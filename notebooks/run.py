"""Run the notebooks, two at a time. One that raises an error or writes to stderr fails.

python notebooks/run.py               # all of them
python notebooks/run.py --write 02    # those whose names start with 02, storing their outputs
"""

from __future__ import annotations

import argparse
import importlib
import os
import re
import sys
import tempfile
import time
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from pathlib import Path

import nbformat
from jupyter_client.kernelspec import KernelSpecManager
from jupyter_client.manager import AsyncKernelManager
from nbclient import NotebookClient
from nbclient.exceptions import CellExecutionError, CellTimeoutError, DeadKernelError

FOLDER = Path(__file__).resolve().parent
CELL_SECONDS = 900
METADATA = {
    "kernelspec": {"display_name": "Python 3", "language": "python", "name": "python3"},
    "language_info": {"name": "python", "pygments_lexer": "ipython3"},
}


def chosen(names: list[str]) -> list[Path]:
    """A name is the path of a notebook, or the start of the name of one in this folder."""
    known = sorted(FOLDER.glob("*.ipynb"))
    paths = []
    for name in names or [""]:
        found = [Path(name).resolve()] if Path(name).is_file() else []
        found = found or [path for path in known if path.name.startswith(name)]
        if not found:
            raise ValueError(f"no notebook matches {name!r}; there are: {', '.join(p.stem for p in known)}")
        paths += found
    return list(dict.fromkeys(paths))


def execute(notebook: nbformat.NotebookNode, folder: Path) -> None:
    with tempfile.TemporaryDirectory() as scratch:
        # With no folder of kernels to look in, "python3" is this interpreter.
        manager = AsyncKernelManager(kernel_spec_manager=KernelSpecManager(kernel_dirs=[]))
        if os.name == "posix":  # Kernels that start together can race for a TCP port.
            manager.transport, manager.ip = "ipc", str(Path(scratch, "kernel"))
        NotebookClient(
            notebook,
            km=manager,
            timeout=CELL_SECONDS,
            record_timing=False,
            coalesce_streams=True,
            force_raise_errors=True,
            resources={"metadata": {"path": str(folder)}},
        ).execute(cleanup_kc=True)


def complaint(notebook: nbformat.NotebookNode) -> str | None:
    """What is wrong with the outputs of a notebook that ran to its end, if anything."""
    places = {
        FOLDER.parent,
        Path(sys.prefix),
        Path(sys.base_prefix),
        Path.home(),
        Path(tempfile.gettempdir()),
    }
    for cell in notebook.cells:
        for output in cell.get("outputs", []):
            if output.get("name") == "stderr":
                return f"cell [{cell.execution_count}] wrote to stderr:\n{output.text}"
            shown = [data for kind, data in output.get("data", {}).items() if kind != "image/png"]
            text = output.get("text", "") + "".join(map(str, shown))
            for place in places:
                if place.name and re.search(rf"(?<![\w+/]){re.escape(f'{place}{os.sep}')}", text):
                    return f"cell [{cell.execution_count}] shows a path of this machine, under {place}"
    return None


def store(notebook: nbformat.NotebookNode, path: Path) -> None:
    notebook.metadata = nbformat.from_dict(METADATA)
    for cell in notebook.cells:
        cell.metadata.pop("execution", None)
    draft = path.with_name(f".{path.name}.part")
    nbformat.write(notebook, draft)
    draft.replace(path)


def run(path: Path, write: bool) -> tuple[bool, str]:
    """Whether the notebook passed, and a line about it. A notebook that fails is left as it was."""
    start = time.monotonic()
    try:
        notebook = nbformat.read(path, as_version=4)
        execute(notebook, path.parent)
    except (CellExecutionError, CellTimeoutError, DeadKernelError, ValueError, OSError) as error:
        problem: str | None = re.sub(r"\x1b\[[0-9;]*m", "", str(error))
    else:
        problem = complaint(notebook)
    if problem is not None:
        return False, f"FAILED  {path.name}: {problem}"
    if write:
        store(notebook, path)
    return True, f"{'stored' if write else 'ok':<8}{path.name}  {time.monotonic() - start:.0f} s"


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("--write", action="store_true", help="store the outputs in the notebooks")
    parser.add_argument("names", nargs="*", metavar="NAME", help="a path, or the start of a name")
    arguments = parser.parse_args()
    try:
        paths = chosen(arguments.names)
    except ValueError as error:
        parser.error(str(error))
    # On a fresh install matplotlib builds its font cache and says so on stderr. Let it do that here.
    importlib.import_module("matplotlib.font_manager")
    status = 0
    with ProcessPoolExecutor(2) as pool:
        for passed, line in pool.map(partial(run, write=arguments.write), paths):
            print(line, flush=True)
            status |= not passed
    return status


if __name__ == "__main__":
    sys.exit(main())
