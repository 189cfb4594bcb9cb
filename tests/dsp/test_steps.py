"""Each step of the window features equals SciPy, PyWavelets, Pillow or plain NumPy."""

import json
import subprocess
import warnings

import numpy as np
import pytest
import pywt
from PIL import Image
from scipy import linalg, ndimage, signal, stats

FS = 300
KAISER = {"type": "spectrogram", "window": "kaiser", "beta": 5, "size": 25, "hop": 5}
HANN = {"type": "spectrogram", "window": "hann", "size": 64, "hop": 16, "pad": True}


def wave(length):
    """Narrow spikes on a wandering, noisy baseline."""
    random = np.random.default_rng(length)
    time = np.arange(length)
    spikes = np.exp(-(((time % 217 - 60) / 4) ** 2)) * (1 + 0.2 * np.sin(time / 90))
    values = spikes + 0.3 * np.sin(time / 150) + 0.1 + random.normal(0, 0.02, length)
    return values.astype(np.float32).astype(float)


@pytest.fixture(scope="module")
def run(sinus):
    """Runs another row first, so that anything left in the working memory shows."""

    def run_steps(values, *steps):
        rows = np.array([values[::-1] * 3, values], np.float32)
        command = [sinus.path.parent / "tests" / "run_steps", json.dumps(steps), str(FS)]
        output = subprocess.check_output([*command, str(len(values))], input=rows.tobytes())
        length, width = np.frombuffer(output, np.float32, 2).astype(int)
        shape = (2, length, width) if width else (2, length)
        return np.frombuffer(output, np.float32, offset=8).reshape(shape)[1]

    return run_steps


def assert_close(actual, expected, share=1e-5):
    assert actual.shape == np.shape(expected)
    np.testing.assert_allclose(actual, expected, rtol=0, atol=share * np.abs(expected).max())


def test_scaling_and_smoothing(run):
    x = wave(500)
    centred = x - x.mean()
    assert_close(run(x, {"type": "centre"}), centred)
    assert_close(run(x, {"type": "centre", "scale": "variance"}), stats.zscore(x))
    assert_close(run(x, {"type": "centre", "scale": "peak"}), centred / np.abs(centred).max())
    assert_close(run(x, {"type": "min_max"}), (x - x.min()) / np.ptp(x))
    assert_close(run(x, {"type": "decibels"}), 10 * np.log10(np.maximum(x, 1e-20)))
    assert_close(run(x, {"type": "crop", "start": 7, "size": 90}), x[7:97])
    average = np.convolve(x, np.ones(12) / 12, "valid")
    assert_close(run(x, {"type": "moving_average", "size": 12}), average)
    for size, order in (5, 3), (31, 4), (3, 2), (9, 0):
        step = {"type": "savitzky_golay", "size": size, "order": order}
        assert_close(run(x, step), signal.savgol_filter(x, size, order))


@pytest.mark.parametrize("length", [250, 257, 2714])
def test_fourier_and_hilbert(run, length):
    x = wave(length)
    bins = np.fft.rfft(x, norm="ortho")
    assert_close(run(x, {"type": "fft"}), np.r_[bins.real, bins.imag])
    assert_close(run(x, {"type": "envelope"}), np.abs(signal.hilbert(x)))
    step = {"type": "fft", "fft_size": 2714, "bins": 180, "output": "magnitude", "append": True}
    padded = np.abs(np.fft.rfft(x, 2714))[:180]
    assert_close(run(x, step | {"scale": "none"}), np.r_[x, padded])
    assert_close(run(x, step | {"scale": "amplitude"}), np.r_[x, padded / 1357])


@pytest.mark.parametrize(("length", "size"), [(2714, 603), (300, 66)])
def test_periodogram_and_welch(run, length, size):
    x = wave(length)
    options = {"fs": FS, "nfft": 2714, "detrend": False}
    _, periodogram = signal.periodogram(x, **options)
    _, welch = signal.welch(x, window=signal.windows.hamming(size), **options)
    assert_close(run(x, {"type": "periodogram", "fft_size": 2714}) ** 0.5, periodogram**0.5)
    np.testing.assert_allclose(run(x, {"type": "welch", "fft_size": 2714}), welch, rtol=1e-3)


def burg(x, order):
    a, power = np.ones(1), np.mean(x**2)
    for _ in range(order):
        forward, backward = np.convolve(x, a, "valid")[1:], np.correlate(x, a, "valid")[:-1]
        reflection = -2 * forward @ backward / (forward @ forward + backward @ backward)
        a = np.r_[a, 0] + reflection * np.r_[0, a[::-1]]
        power *= 1 - reflection**2
    return a, power


def covariance(x, order):
    past = linalg.toeplitz(x[order - 1 : -1], x[order - 1 :: -1])
    weights, residue, *_ = linalg.lstsq(past, x[order:])
    return np.r_[1, -weights], residue / len(past)


def yule_walker(x, order):
    lags = np.correlate(x, x, "full")[len(x) - 1 :][: order + 1] / len(x)
    a = np.r_[1, -linalg.solve_toeplitz(lags[:-1], lags[1:])]
    return a, a @ lags


@pytest.mark.parametrize("fit", [burg, covariance, yule_walker])
def test_autoregressive_spectra(run, fit):
    x = wave(2714)
    a, power = fit(x, 16)
    expected = power / FS / np.abs(np.fft.rfft(a, len(x))) ** 2
    expected[1:-1] *= 2
    step = {"type": "autoregressive", "method": fit.__name__, "order": 16}
    np.testing.assert_allclose(run(x, step), expected, rtol=1e-5)
    for degenerate in np.zeros(100), np.ones(100), np.sin(np.arange(100)):
        assert np.isfinite(run(degenerate, step)).all()


@pytest.mark.parametrize(
    ("name", "length"), [("db5", 6000), ("db5", 1023), ("db3", 300), ("db1", 64), ("db10", 9)]
)
def test_wavelet_denoising(run, name, length):
    x = wave(length)
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")  # of more levels than the length has room for
        smooth, *details = pywt.wavedec(x, name, level=9)
    threshold = np.median(np.abs(details[-1])) / 0.6745 * np.sqrt(2 * np.log(length))
    kept = [np.sign(d) * np.maximum(np.abs(d) - threshold, 0) for d in details[:-2]]
    expected = pywt.waverec([smooth, *kept, 0 * details[-2], 0 * details[-1]], name)[:length]
    step = {"type": "wavelet_denoise", "wavelet": name, "levels": 9}
    assert_close(run(x, step | {"drop": 2}), expected)
    assert_close(run(x, step | {"threshold": 0}), x)


@pytest.mark.parametrize("length", [257, 6000])
def test_hann_spectrogram_resized(run, length):
    x = wave(length)
    image = np.abs(signal.stft(x, window="hann", nperseg=64, noverlap=48)[2])[::-1]
    assert_close(run(x, HANN), image)
    resized = Image.fromarray(image.astype(np.float32)).resize((64, 48), Image.Resampling.BILINEAR)
    assert_close(run(x, HANN, {"type": "resize", "height": 48, "width": 64}), np.array(resized))


def kaiser_image(x):
    window = signal.windows.kaiser(25, 5)
    options = {"noverlap": 20, "nfft": 512, "detrend": False, "mode": "magnitude"}
    image = signal.spectrogram(x, window=window, **options)[2][::-1]
    return 255 * (image - image.min()) / np.ptp(image)


def test_kaiser_spectrogram_in_grey(run):
    x = wave(6000)
    grey = run(x, KAISER | {"fft_size": 512}, {"type": "grey"})
    assert grey.shape == (257, 1196)
    difference = np.abs(grey - np.ceil(kaiser_image(x)))
    assert difference.max() <= 1
    assert difference.mean() < 1e-3


def test_convert_draws_the_spectrogram(sinus, tmp_path):
    x = wave(9000)
    np.save(tmp_path / "in.npy", x)
    command = ["convert", tmp_path / "in.npy", "--fs", 100, "-o", tmp_path / "out.png"]
    for flags, part in ([], x[:6000]), (["--from", 70], x[7000:]), (["--seconds", 2], x[:200]):
        sinus(*command, *flags)
        with Image.open(tmp_path / "out.png") as picture:
            assert np.abs(np.array(picture) - kaiser_image(part)).max() < 0.51
    assert "under the 20 s" in sinus.refusal(*command, "--from", 80, "--seconds", 20)
    assert "not an image" in sinus.refusal(*command, "--recipe", "cfan-mitdb")


def test_statistics(run):
    x = wave(1274)
    bends = np.pad(np.abs(2 * x[7:-7] - x[:-14] - x[14:]), 7)
    peaks = np.flatnonzero(bends == ndimage.maximum_filter1d(bends, 121))
    peaks = peaks[bends[peaks] > 0.45 * bends.max()]
    expected = {
        "peak_variability": np.diff(x[peaks]).std(),
        "peak_rate": 60 * FS / 217,
        "peak_interval": 217 / FS,
        "mean": x.mean(),
        "min": x.min(),
        "max": x.max(),
        "norm": np.linalg.norm(x),
        "variance": x.var(),
        "skewness": stats.skew(x),
        "kurtosis": stats.kurtosis(x, fisher=False),
        "below_mean": np.sum(x < x.mean()),
        "entropy": stats.entropy(np.histogram(x, 32)[0], base=2),
    }
    step = {"type": "statistics", "of": list(expected)}
    np.testing.assert_allclose(run(x, step), list(expected.values()), rtol=1e-5)
    assert np.isfinite(run(np.ones(5), step)).all()


@pytest.mark.parametrize(
    ("features", "message"),
    [
        (
            {"steps": [{"type": "centre"}, {"type": "fourier"}]},
            'step 2: "type" cannot be "fourier"',
        ),
        ({"steps": [{"type": "crop", "size": 258}]}, '"size" must be a whole number from 1 to 257'),
        ({"steps": [HANN, {"type": "fft"}]}, 'step 2: "fft" needs a series'),
        ({"steps": [{"type": "resize", "height": 2, "width": 2}]}, '"resize" needs an image'),
        ({"derived": {"x": [{"type": "statistics", "of": ["mode"]}]}}, 'derived: x: step 1: "of"'),
        ({"seconds": 5}, 'unknown key "before"'),
    ],
)
def test_a_wrong_step_is_named(sinus, tmp_path, features, message):
    (tmp_path / "r.json").write_text(json.dumps({"extends": "cfan-mitdb", "features": features}))
    assert message in sinus.refusal("info", tmp_path / "r.json")
