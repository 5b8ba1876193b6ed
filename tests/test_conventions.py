"""One test for each row of docs/conventions.md."""

import cv2
import numpy as np
import pytest
from scipy import fft, ndimage
from skimage import exposure, feature, filters, transform
from strategies import SCIPY_MODE, random_image

import dip_lab as dl
from tools.lessons import ROOT

IMAGE = random_image((21, 27))
PHOTO = dl.sample("camera")[100:228, 200:328]
SQUARE = np.ones((3, 3), np.uint8)
OPENCV_BORDER = {
    "reflect": "BORDER_REFLECT_101",
    "symmetric": "BORDER_REFLECT",
    "edge": "BORDER_REPLICATE",
    "constant": "BORDER_CONSTANT",
    "wrap": "BORDER_WRAP",
}
equal = np.testing.assert_array_equal


@pytest.mark.parametrize("border", SCIPY_MODE)
def test_border_names(border):
    padded, mode = dl.pad(IMAGE, 5, border=border), SCIPY_MODE[border]
    equal(padded, cv2.copyMakeBorder(IMAGE, 2, 2, 2, 2, getattr(cv2, OPENCV_BORDER[border])))
    equal(dl.median_filter(IMAGE, 5, border=border), ndimage.median_filter(IMAGE, 5, mode=mode))
    equal(dl.median_filter(IMAGE, 3, border=border), filters.median(IMAGE, SQUARE, mode=mode))
    row = " ".join(map(str, dl.pad([[1, 2, 3, 4]], (1, 5), border=border)[0]))
    page = (ROOT / "docs" / "conventions.md").read_text(encoding="utf-8")
    assert f'| `"{border}"` | `{row}` | `{OPENCV_BORDER[border]}` | `"{mode}"` |' in page


def test_shrink_is_what_scikit_image_rank_filters_do():
    equal(
        dl.local_equalize(IMAGE, 3, border="shrink", rounding="floor"), filters.rank.equalize(IMAGE, SQUARE)
    )


def test_default_border_of_the_gaussian():
    image = IMAGE / 255
    np.testing.assert_allclose(dl.gaussian_filter(image, 2), cv2.GaussianBlur(image, (17, 17), 2))
    np.testing.assert_allclose(dl.gaussian_filter(image, 2, border="edge"), filters.gaussian(image, 2))
    np.testing.assert_allclose(
        dl.gaussian_filter(image, 2, border="symmetric"), ndimage.gaussian_filter(image, 2)
    )


def test_default_border_of_the_median():
    equal(dl.median_filter(IMAGE, 5, border="edge"), cv2.medianBlur(IMAGE, 5))
    equal(dl.median_filter(IMAGE, 3, border="edge"), filters.median(IMAGE))
    equal(dl.median_filter(IMAGE, 5, border="symmetric"), ndimage.median_filter(IMAGE, 5))


def test_default_border_of_erosion():
    corner = np.uint8([[1, 0, 0], [0, 0, 0], [0, 0, 0]])
    equal(dl.erode(IMAGE, corner), cv2.erode(IMAGE, corner))
    equal(dl.erode(IMAGE, corner, border="symmetric"), ndimage.grey_erosion(IMAGE, footprint=corner))


def test_halves():
    row, halve = np.uint8([[1, 3, 5]]), np.array([[0.5]])
    assert dl.piecewise_linear(row, [(10, 5)]).tolist() == [[1, 2, 3]]
    assert cv2.filter2D(row, -1, halve).tolist() == [[0, 2, 2]]
    assert ndimage.correlate(row, halve).tolist() == [[0, 1, 2]]


def test_negative_sums():
    row, negate = np.uint8([[3]]), np.array([[-1.0]])
    assert dl.correlate(row, negate) == -3.0
    assert cv2.filter2D(row, -1, negate) == 0
    assert ndimage.correlate(row, negate).dtype == np.uint8


def test_type_of_a_smoothed_image():
    assert dl.gaussian_filter(IMAGE, 1).dtype == cv2.GaussianBlur(IMAGE, (0, 0), 1).dtype == np.uint8
    assert ndimage.gaussian_filter(IMAGE, 1).dtype == np.uint8
    assert 0 < filters.gaussian(IMAGE, 1).max() <= 1


def test_channel_order(tmp_path):
    dl.save(tmp_path / "red.png", [[[255, 0, 0]]])
    assert dl.load(tmp_path / "red.png").tolist() == [[[255, 0, 0]]]
    assert cv2.imread(str(tmp_path / "red.png")).tolist() == [[[0, 0, 255]]]


def test_even_windows():
    equal(dl.median_filter(IMAGE, 4), ndimage.median_filter(IMAGE, 4, mode="mirror"))
    with pytest.raises(cv2.error):
        cv2.medianBlur(IMAGE, 4)


def test_equalization():
    equal(dl.equalize(PHOTO, formula="cdf_min"), cv2.equalizeHist(PHOTO))
    np.testing.assert_allclose(dl.equalize(PHOTO / 255), exposure.equalize_hist(PHOTO))


def test_matching_to_a_reference_with_gaps():
    assert set(dl.match_histogram(PHOTO, [[40, 220]], inverse="above").flat) == {40, 220}
    assert len(np.unique(exposure.match_histograms(PHOTO, np.uint8([[40, 220]])))) > 2


def test_clahe():
    assert np.abs(dl.clahe(PHOTO).astype(int) - cv2.createCLAHE(2.0, (8, 8)).apply(PHOTO)).max() <= 1


def test_correlation_and_convolution():
    image, kernel = IMAGE / 255, np.arange(9.0).reshape(3, 3)
    np.testing.assert_allclose(dl.correlate(image, kernel), cv2.filter2D(image, -1, kernel))
    np.testing.assert_allclose(dl.convolve(image, kernel), ndimage.convolve(image, kernel, mode="mirror"))


def test_dilation_reflects_the_footprint():
    image, footprint = np.pad(IMAGE, 2), np.uint8([[1, 1, 0], [0, 1, 0], [0, 0, 0]])
    equal(dl.dilate(image, footprint), ndimage.grey_dilation(image, footprint=footprint))
    equal(dl.dilate(image, footprint), cv2.dilate(image, footprint[::-1, ::-1].copy()))


def test_template_scores():
    template, scores = PHOTO[30:50, 40:70], dl.match_template(PHOTO, PHOTO[30:50, 40:70])
    np.testing.assert_allclose(scores, feature.match_template(PHOTO, template), atol=1e-6)
    np.testing.assert_allclose(scores, cv2.matchTemplate(PHOTO, template, cv2.TM_CCOEFF_NORMED), atol=2e-3)


def test_transform_scaling():
    np.testing.assert_allclose(dl.dft2(IMAGE), fft.fft2(IMAGE), atol=1e-6)
    np.testing.assert_allclose(dl.dct2(PHOTO), fft.dctn(PHOTO.astype(float), norm="ortho"), atol=1e-6)
    np.testing.assert_allclose(dl.dct2(PHOTO), cv2.dct(PHOTO.astype(float)), atol=1e-6)


def test_hough_angles():
    edges = np.zeros((60, 80), bool)
    edges[20] = True
    np.testing.assert_allclose(dl.hough_lines(edges)[0][:2], (20, np.pi / 2))
    np.testing.assert_allclose(
        cv2.HoughLines(edges.view(np.uint8), 1, np.pi / 180, 70).ravel()[:2], (20, np.pi / 2)
    )
    _, [theta], [rho] = transform.hough_line_peaks(*transform.hough_line(edges), num_peaks=1)
    np.testing.assert_allclose((rho, theta), (-20, -np.pi / 2))
