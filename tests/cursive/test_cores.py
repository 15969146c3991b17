import subprocess
import sys
import threading
from pathlib import Path

from PIL import Image

import cursive
from cursive import cores

PAGE = min((Path(__file__).parents[2] / "samples" / "pages").glob("*.png"))


def test_work_leaves_this_thread_only_within_the_block():
    def threads():
        return set(cores.each(lambda _: threading.get_ident(), range(4)))

    with cores.using(2):
        assert threading.get_ident() not in threads()
    assert threads() == {threading.get_ident()}


def test_a_page_is_the_same_on_several_cores():
    with cores.using(3):
        shared = cursive.read(PAGE)
    assert shared[0].lines and shared == cursive.read(PAGE)


def test_reading_a_fax_coded_page_loads_no_compiler(tmp_path):
    Image.open(PAGE).convert("1").save(tmp_path / "page.tif", compression="group4")
    program = "import sys, cursive; cursive.read(sys.argv[1]); sys.exit('numba' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", program, tmp_path / "page.tif"]).returncode == 0
