"""The live panel, driven from the kernel's side."""

import base64
import gc
import io
import subprocess
import sys
import threading
import weakref
from unittest import mock

import ipywidgets as widgets
import numpy as np
import PIL.Image
import pytest
from strategies import random_image

import dip_lab as dl
from dip_lab.core import uploads
from dip_lab.core.notice import announce_compiling
from dip_lab.view.chooser import preview

IMAGE = random_image((20, 30))


def darken(image, by=2):
    return image // by


def shown(panel, tile):
    frame = panel._screen.frame["tiles"][tile]
    sent = np.frombuffer(getattr(panel._screen, f"pixels{tile}"), frame["dtype"])
    if not frame["table"]:
        return sent.reshape(frame["shape"])
    levels = np.atleast_3d(np.frombuffer(panel._screen.source, np.uint8).reshape(frame["shape"]))
    return sent.reshape(256, -1)[levels, np.arange(levels.shape[2])].reshape(frame["shape"])


def upload(panel, name, content):
    if isinstance(panel._chooser.upload.value, dict):  # ipywidgets 7
        metadata = {"name": name, "type": "", "size": len(content), "lastModified": 0}
        count = panel._chooser.upload._counter + 1
        panel._chooser.upload.set_state(
            {"metadata": [metadata], "data": [memoryview(content)], "_counter": count}
        )
        return
    entry = {
        "name": name,
        "type": "",
        "size": len(content),
        "content": memoryview(content),
        "last_modified": 0,
    }
    panel._chooser.upload.set_state({"value": [entry]})


def test_a_move_sends_its_own_panel_one_message_with_only_the_new_pixels():
    panel, other = dl.live(darken, IMAGE, by=(1, 9)), dl.live(darken, IMAGE, by=(1, 9))
    sent = []
    comm = mock.Mock(type(panel._screen.comm), comm_id=panel._screen.model_id, kernel=True)
    comm.send = lambda data, buffers: sent.append(buffers)
    panel._screen.comm = comm
    panel.controls["by"].value = 5
    np.testing.assert_array_equal(panel.result, IMAGE // 5)
    np.testing.assert_array_equal(shown(panel, 1), IMAGE // 5)
    np.testing.assert_array_equal(other.result, IMAGE // 2)
    assert [buffers for buffers in sent if buffers] == [[(IMAGE // 5).tobytes()]]


def test_controls_are_abbreviated_as_in_interact():
    seen = {}
    controls = {"a": (0, 10), "b": (0.0, 1.0, 0.25), "c": ["x", "y"], "d": True, "e": widgets.fixed(7)}
    panel = dl.live(lambda image, **values: seen.update(values) or image, IMAGE, **controls)
    assert seen == {"a": 5, "b": 0.5, "c": "x", "d": True, "e": 7}
    assert "image/png" in panel._repr_mimebundle_()


def test_a_misspelled_control_is_refused_at_once():
    with pytest.raises(TypeError, match="sise"):
        dl.live(dl.median_filter, IMAGE, size=3, sise=(1, 9))


def test_an_error_shows_and_the_panel_recovers():
    panel = dl.live(dl.median_filter, IMAGE, size=(0, 6))
    panel.controls["size"].value = 0
    assert "size must be at least 1" in panel._screen.frame["note"]
    with pytest.raises(ValueError, match="at least 1"):
        _ = panel.result
    panel.controls["size"].value = 1
    assert panel.error is None
    assert "Error" not in panel._screen.frame["note"]
    np.testing.assert_array_equal(panel.result, IMAGE)


def test_a_forgotten_return_is_named():
    assert "returned None" in dl.live(lambda image: None, IMAGE)._screen.frame["note"]


def test_a_function_that_works_in_place_spoils_nothing():
    panel = dl.live(lambda image, by=2: np.floor_divide(image, by, out=image), IMAGE, by=(1, 4))
    panel.controls["by"].value = 1
    np.testing.assert_array_equal(panel.result, random_image((20, 30)))


def test_compiling_is_announced_in_the_status_line():
    panel = dl.live(
        lambda image, slow=False: (slow and announce_compiling("loop")) or image, IMAGE, slow=False
    )
    history = []
    panel._screen.observe(lambda change: history.append(change.new), "busy")
    panel.controls["slow"].value = True
    assert ["Compiling" in line for line in history[-2:]] == [True, False]


def test_sliding_draws_no_matplotlib_figure(monkeypatch):
    panel = dl.live(darken, IMAGE, by=(1, 9))
    monkeypatch.setattr("matplotlib.figure.Figure.__init__", None)
    panel.controls["by"].value = 3
    assert panel.error is None
    assert panel._screen.frame["tiles"][2]["names"] == ["level", "share of pixels"]


def test_output_is_one_bundle_with_widget_and_still():
    bundle = dl.live(darken, IMAGE, by=(1, 9))._repr_mimebundle_()
    assert set(bundle) == {"application/vnd.jupyter.widget-view+json", "image/png", "text/plain"}
    assert PIL.Image.open(io.BytesIO(base64.b64decode(bundle["image/png"]))).width == 960


def test_a_picked_sample_takes_the_kind_of_the_first_image():
    panel = dl.live(darken, IMAGE)
    panel.picker.value = "coffee"
    np.testing.assert_array_equal(panel.result, dl.sample("coffee", gray=True) // 2)
    assert "converted to uint8 gray" in panel._chooser.origin.value
    panel.picker.index = 0
    np.testing.assert_array_equal(panel.image, IMAGE)


def test_uploads_replace_each_other_and_names_stay_text(tmp_path):
    panel = dl.live(darken, IMAGE)
    for seed in 1, 2:
        dl.save(tmp_path / "a.png", random_image((9, 8), seed=seed))
        upload(panel, "<b>holiday</b>.png", (tmp_path / "a.png").read_bytes())
        np.testing.assert_array_equal(panel.result, random_image((9, 8), seed=seed) // 2)
        assert "&lt;b&gt;holiday" in panel._chooser.origin.value
    upload(panel, "<i>notes.txt", b"not a picture")
    assert "&lt;i&gt;notes.txt" in panel._chooser.origin.value
    assert panel.result.shape == (9, 8)


def test_a_large_picture_is_previewed_small_and_saved_whole(tmp_path):
    large = random_image((1300, 1100))
    dl.save(tmp_path / "größe.tif", large)
    panel = dl.live(darken, IMAGE)
    panel._chooser.path.value = f' "{tmp_path / "größe.tif"}" '
    assert panel.result.shape == (650, 550)
    assert "reduced to 650 × 550" in panel._chooser.origin.value
    panel._chooser.save_as.value = str(tmp_path / "out.png")
    panel._chooser.save_button.click()
    np.testing.assert_array_equal(dl.load(tmp_path / "out.png"), large // 2)


def test_preview_averages_blocks_even_of_a_thin_strip():
    assert preview(np.tile(np.uint8([[0, 100]]), (1, 600_000))).tolist() == [[50] * 600_000]


def test_saving_never_overwrites(tmp_path):
    (tmp_path / "mine.png").write_bytes(b"precious")
    with pytest.raises(FileExistsError):
        dl.live(darken, IMAGE).save(tmp_path / "mine.png")
    assert (tmp_path / "mine.png").read_bytes() == b"precious"


def test_a_signed_result_is_saved_scaled_and_says_so(tmp_path):
    panel = dl.live(lambda image: np.array([[-2.0, 0.0, 6.0]]), IMAGE)
    panel.save(tmp_path / "signed.tif")
    assert dl.load(tmp_path / "signed.tif").tolist() == [[0, 0.25, 1]]
    assert "black = -2, white = 6" in panel._chooser.origin.value


@pytest.mark.parametrize(("setting", "stated"), [("", "up to 10 MB"), ("200", "up to 200 MB")])
def test_the_upload_limit_is_stated(setting, stated, monkeypatch):
    monkeypatch.setenv(uploads.VARIABLE, setting)
    assert stated in dl.live(darken, IMAGE)._chooser.origin.value


def test_remember_notices_an_array_changed_in_place():
    calls, image = [], IMAGE.copy()
    total = dl.remember(lambda image, scale: calls.append(scale) or scale * int(image.sum()))
    assert total(image, 1) == total(image.copy(), 1)
    image[:] = 1
    assert (total(image, 1), total(image, scale=2), calls) == (600, 1200, [1, 1, 2])


def test_a_slow_function_says_that_it_is_busy():
    said = threading.Event()
    panel = dl.live(lambda image, slow=False: (slow and said.wait(30), image)[1], IMAGE, slow=False)
    panel._screen.observe(lambda change: change.new and said.set(), "busy")
    panel.controls["slow"].value = True
    assert said.is_set()
    assert panel._screen.busy == ""


def test_a_stopped_function_leaves_an_error_and_no_old_result():
    def stoppable(image, stop=False):
        if stop:
            raise KeyboardInterrupt
        return image

    panel = dl.live(stoppable, IMAGE, stop=False)
    with pytest.raises(KeyboardInterrupt):
        panel.controls["stop"].value = True
    assert "stopped" in str(panel.error)


@pytest.mark.parametrize("dtype", [np.uint8, np.float32])
def test_a_dim_sixteen_bit_file_keeps_its_contrast_and_says_so(dtype, tmp_path):
    dl.save(tmp_path / "dim.tif", np.uint16([[0, 819, 4095]]))
    panel = dl.live(lambda image: image, dl.convert(IMAGE, dtype))
    panel.open(tmp_path / "dim.tif")
    assert dl.convert(panel.result, np.uint8).tolist() == [[0, 51, 255]]
    assert "level 4095 as white" in panel._screen.frame["remark"]


def test_a_dim_sixteen_bit_result_is_saved_with_its_own_levels(tmp_path):
    dl.live(darken, np.uint16([[0, 800, 4000]])).save(tmp_path / "dim.tif")
    assert dl.load(tmp_path / "dim.tif").tolist() == [[0, 400, 2000]]


def test_inspect_sends_true_values_at_full_size():
    large, signed = random_image((1100, 1000), np.uint16), np.array([[-1e-30, 3e-31]])
    panel = dl.inspect(large, signed, [[16_777_217, 0]])
    for tile, values in enumerate([large, signed, [[16_777_217, 0]]]):
        np.testing.assert_array_equal(shown(panel, tile), values)


def test_closing_frees_a_panel_and_spares_a_borrowed_slider():
    slider = widgets.IntSlider(2, min=1)
    panel, other = dl.live(darken, IMAGE, by=slider), dl.live(darken, IMAGE, by=slider)
    alive = weakref.ref(panel), weakref.ref(panel._screen), weakref.ref(panel._chooser.full)
    panel.close()
    panel.close()
    assert set(panel._repr_mimebundle_()) == {"image/png", "text/plain"}
    del panel
    gc.collect()
    assert [each() for each in alive] == [None] * 3
    slider.value = 5
    assert slider.comm is not None
    np.testing.assert_array_equal(other.result, IMAGE // 5)


def test_running_a_cell_again_frees_its_panel_alone():
    notebook = """
import gc
from IPython.core.interactiveshell import InteractiveShell
import dip_lab as dl
shell = InteractiveShell.instance(user_ns={"dl": dl})
def run(cell, code):
    shell.parent_header = {"metadata": {"cellId": cell}}
    shell.run_cell(code, store_history=True).raise_error()
    gc.collect()
    return sorted(int(each.result[0, 0]) for each in gc.get_objects() if type(each).__name__ == "Panel")
assert run("a", "dl.live(dl.negative, [[254]])") == [1]
assert run("b", "kept = dl.live(dl.negative, [[253]])") == [1, 2]
assert run("a", "dl.live(dl.negative, [[252]])") == [2, 3]
assert run("b", "old = kept") == [2, 3]
assert shell.user_ns["old"].full_result() == 2
assert run("a", "4") == [2]
"""
    subprocess.run([sys.executable, "-c", notebook], check=True)


def one_pixel_off(image):
    result = image // 2
    result[17, 5] += 1
    return result


@pytest.mark.parametrize("shape", [(60, 70), (60, 70, 3)])
@pytest.mark.parametrize(
    ("function", "is_table"),
    [
        (dl.equalize, True),
        (lambda f: np.sqrt(f / 255).astype(np.float32), True),
        (lambda f: f * np.uint16(200), True),
        (one_pixel_off, False),
        (lambda f: f[::-1], False),
        (lambda f: dl.median_filter(f, 3), False),
    ],
)
def test_a_point_transform_is_sent_as_its_table(shape, function, is_table):
    image = random_image(shape)
    panel = dl.live(function, image)
    assert (len(panel._screen.pixels1) < image.size) == is_table
    np.testing.assert_array_equal(shown(panel, 1), function(image))
    panel.picker.value = "coffee"
    np.testing.assert_array_equal(shown(panel, 0), panel.image)
    np.testing.assert_array_equal(shown(panel, 1), function(panel.image))
