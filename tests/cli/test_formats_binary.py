"""EDF, ISHNE, ATC, WAV, NumPy and MATLAB files, and telling formats apart."""

import gzip
import struct

import h5py
import numpy as np
import pytest
import scipy.io.wavfile
from support import recordings as make

MV = make.ecg(20, 100)
UV = np.round(MV * 1000).astype(int)
OTHER = UV[::-1]
SAMPLES = {
    "EDF+C": make.edf({"ECG": UV}),
    "BDF+C": make.edf({"ECG": UV}, variant="BDF+C", bdf=True),
    "ISHNE": make.ishne([UV], [6]),
    "AliveCor ATC": make.atc({b"ecg ": UV}),
    "WAV": make.wav(make.pack_wfdb(UV, 16)),
    "NumPy": make.npy(UV),
    "MATLAB": make.mat({"ecg": UV}),
    "text": make.apple_watch(UV).encode(),
}


@pytest.mark.parametrize("format", SAMPLES)
def test_content_decides_and_not_the_ending(files, format):
    for name in ("a.hea", "a.txt" if format != "text" else "a.edf"):
        read = files.load(name, SAMPLES[format], "--fs", 100)
        assert (read.format, read.samples) == (format, len(UV))


@pytest.mark.parametrize("format", [*SAMPLES, "WFDB"])
def test_nothing_shows_the_patient(files, sinus, format):
    files.write("a.dat", make.pack_wfdb(UV, 16))
    header = "# Erika Mustermann\na 1 100\na.dat 16 1000 16 0 0 0 0 ECG\n#Born: 12-08-1964\n"
    path, out = files.write("a.bin", SAMPLES.get(format, header)), files.folder / "out"
    runs = [["info"], ["info", "--json"], ["analyze"], ["analyze", "--json", "--out", out]]
    runs += [["cohort", "-o", out / "table.csv"]]
    runs += [["convert", "-o", out / f"b.{ending}"] for ending in ("edf", "hea")]
    done = [sinus(*run, path, "--fs", 100) for run in runs]
    shown = "".join(d.stdout + d.stderr for d in done).encode()
    shown += b"".join(file.read_bytes() for file in out.iterdir())
    assert not any(word in shown for word in (b"Erika", b"Mustermann", b"1964 ", b"-1964"))


@pytest.mark.parametrize("format", [f for f in SAMPLES if f not in ("MATLAB", "text")])
def test_a_cut_file_gives_what_is_there_and_both_counts(files, format):
    whole = files.load("a", SAMPLES[format], "--fs", 100)
    cut = files.load("a", gzip.compress(SAMPLES[format][:-1001]), "--fs", 100)
    cut.assert_values(whole.values[: cut.samples])
    cut.assert_warning(len(UV), cut.samples)
    assert "cut short" in files.refusal("a", SAMPLES[format][:30])


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b"", "empty"),
        (b"%PDF-1.4\n1 0 obj\n2 0 obj\n", "PDF"),
        (b"PK\x03\x04" + bytes(99), "ZIP"),
        (b"\x89PNG\r\n\x1a\n" + bytes(99), "PNG"),
        (b"<?xml version='1.0'?>\n1\n2\n", "XML"),
        (b"version https://git-lfs.github.com/spec/v1\nsize 12\n", "Git LFS"),
        (b"Dear colleague,\nhere is the ECG.\n", "no table"),
        (make.pack_wfdb(UV, 16), "no format"),
        (gzip.compress(SAMPLES["text"])[:-99], "compressed data is cut short"),
        (gzip.compress(SAMPLES["text"])[:-8] + bytes(8), "compressed data is corrupt"),
        (gzip.compress(SAMPLES["MATLAB"]), "gzip"),
        (SAMPLES["MATLAB"][:-99], "cut short"),
        (make.npy(np.zeros((4, 5, 6))), "dimensions"),
        (make.npy(np.zeros(99, complex)), "plain array"),
        (make.npy(np.zeros((5000, 4097), "i1"))[:999], "4096 channels"),
        (make.wav(bytes(99), tag=85), "compressed"),
        (make.wav(bytes(99), fs=44100), "20000 Hz"),
        (make.edf({"ECG": UV[:300]}, onsets=[0, 5, 2], variant="EDF+D"), "record 2 starts before"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_refusal_says_what_the_file_is(files, content, cause):
    assert cause in files.refusal("a.edf", content)


class TestChannels:
    @pytest.mark.parametrize(
        ("labels", "chosen"),
        [
            (["EEG Fp1", "EKG I", "EMG"], 1),
            (["X", "ECG0"], 1),
            ([*(f"EEG {i}" for i in range(21)), "ECG ECG"], 21),
            (["V5", "MLII"], 1),
            (["ECG III", "ECG I", "ECG II"], 2),
            (["ECG Status", "Pleth", "V1", "V2"], 2),
        ],
    )
    def test_the_ecg_is_picked(self, files, labels, chosen):
        signals = {label: UV if i == chosen else OTHER for i, label in enumerate(labels)}
        read = files.load("a.edf", make.edf(signals))
        assert (read.channel_index, read.warnings) == (chosen, [])
        read.assert_values(MV)

    def test_otherwise_the_channels_are_listed(self, files):
        content = make.edf({"POL X1": OTHER, "POL X2": UV})
        assert "--channel: 0 'POL X1', 1 'POL X2'" in files.refusal("a.edf", content)
        assert "no channel '2'" in files.refusal("a.edf", content, "--channel", 2)
        assert "several channels 'POL'" in files.refusal("a.edf", content, "--channel", "POL")
        for choice in ("1", "POL X2", "pol x2", "X2"):
            files.load("a.edf", content, "--channel", choice).assert_values(MV)

    def test_a_channel_left_by_elimination_warns(self, files):
        files.load("a.edf", make.edf({"EEG": OTHER, "A1": UV})).assert_warning("'A1'", "--channel")


class TestEdf:
    @pytest.mark.parametrize("variant", ["EDF+D", "EDF+C"])
    def test_a_gap_keeps_the_times(self, files, sinus, variant):
        onsets = [0.25 + i + 60 * (i >= 12) for i in range(20)]
        path = files.write("a.edf", make.edf({"ECG": UV}, onsets=onsets, variant=variant))
        read = files.read(path)
        assert read.gaps == [{"start_s": 12, "end_s": 72}]
        read.assert_values(np.insert(MV, 1200, [np.nan] * 6000))

        found = sinus.json("analyze", path)
        times = found["beats"]["time_s"]
        assert [times[0], times[-1]] == pytest.approx([0.3, 79.5], abs=0.02)
        assert not any(12 < time < 72 for time in times)
        assert found["summary"]["mean_hr_bpm"] == pytest.approx(75, abs=0.5)
        assert (found["record"]["samples"], found["record"]["duration_s"]) == (2000, 80)

    def test_record_count_unknown_and_half_a_last_record(self, files):
        read = files.load("a.edf", make.edf({"ECG": UV}, records=-1)[:-112])
        read.assert_values(MV[:-100])
        read.assert_warning("incomplete")

    def test_a_dummy_channel_with_equal_limits(self, files):
        content = make.edf({"Dummy": OTHER, "ECG": UV}, limits={"Dummy": (0, 0, 0, 0)})
        files.load("a.edf", content).assert_values(MV)
        dummy = files.load("a.edf", content, "--channel", "Dummy")
        dummy.assert_values(OTHER)
        assert not dummy.calibrated

    def test_lopsided_inverted_limits_with_decimal_commas(self, files):
        content = make.edf({"ECG": UV}, limits={"ECG": ("100,5", "-1899,5", -2000, 2000)})
        files.load("a.edf", content).assert_values((100.5 - (UV + 2000) / 2) / 1000)

    def test_bdf_has_24_bits(self, files):
        files.load("a.bdf", make.edf({"ECG": UV * 999}, bdf=True)).assert_values(MV * 999)


class TestIshne:
    @pytest.mark.parametrize("count", [len(UV), 3 * len(UV)])
    def test_the_count_is_for_one_lead_or_for_all(self, files, count):
        content = make.ishne([OTHER, UV, OTHER], [5, 6, 11], count=count, comment=b"odd")
        read = files.load("a.ecg", content)
        assert (read.channel, read.fs, read.warnings) == ("ECG II", 200, [])
        read.assert_values(MV * 2.5)

    def test_lead_codes(self, files):
        names = "X Y Z I II III aVR aVL aVF V1 V2 V3 V4 V5 V6 ES AS AI"
        for codes, expected in (
            (range(2, 11), [f"ECG {name}" for name in names.split()[:9]]),
            (range(11, 20), [f"ECG {name}" for name in names.split()[9:]]),
            ([0, 1, 20, -9], ["ECG1", "ECG2", "ECG3", "ECG4"]),
        ):
            read = files.load("a.ecg", make.ishne([UV] * len(codes), codes))
            assert [c["name"] for c in read.channels] == expected

    def test_only_the_lowest_count_is_a_failed_lead(self, files):
        read = files.load("a.ecg", make.ishne([[-32768, -32767, 32767, *UV]], [6], nanovolts=1000))
        read.assert_values([np.nan, -32.767, 32.767, *MV])

    def test_a_wrong_checksum_warns(self, files):
        files.load("a.ecg", SAMPLES["ISHNE"].replace(b"Erika", b"Erica")).assert_warning("checksum")


class TestAtc:
    def test_six_leads(self, files):
        read = files.load(
            "a.atc", make.atc({b"ecg ": OTHER, b"avg ": UV[:9], b"ecg2": UV, b"ecg6": OTHER})
        )
        assert [c["name"] for c in read.channels] == ["I", "II", "aVF"]
        assert (read.fs, read.warnings) == (300, [])
        read.assert_values(MV / 2)

    def test_a_wrong_checksum_warns(self, files):
        files.load("a.atc", SAMPLES["AliveCor ATC"][:-4] + bytes(4)).assert_warning("checksum")


class TestWav:
    @pytest.mark.parametrize("kind", ["u1", "i2", "i4", "f4", "f8"])
    def test_what_scipy_writes(self, files, kind):
        counts = np.c_[OTHER, UV] // 16
        scipy.io.wavfile.write(
            files.folder / "a.wav", 500, (counts + 128 * (kind == "u1")).astype(kind)
        )
        read = files.read(files.folder / "a.wav", "--channel", 1)
        assert read.fs == 500
        read.assert_values(counts[:, 1])

    def test_extensible_24_bits_of_unknown_length(self, files):
        content = make.wav(b"", width=3, extensible=True)[:-4] + struct.pack("<i", -1)
        files.load("a.wav", content + make.pack_wfdb(UV * 999, 24)).assert_values(UV * 999)

    def test_extensible_floats(self, files):
        content = make.wav(MV.astype("<f4").tobytes(), width=4, tag=3, extensible=True)
        files.load("a.wav", content).assert_values(MV)

    def test_fewer_valid_bits_stay_at_the_top_of_the_sample(self, files):
        content = bytearray(make.wav(make.pack_wfdb(UV * 16, 24), width=3, extensible=True))
        content[38] = 20
        files.load("a.wav", content).assert_values(UV * 16)

    @pytest.mark.parametrize(
        ("offset", "byte", "cause"),
        [
            (16, 26, "corrupt"),
            (36, 0, "corrupt"),
            (44, 85, "compressed"),
            (46, 1, "subformat"),
            (59, 0, "subformat"),
        ],
    )
    def test_an_extension_that_does_not_say_pcm_is_refused(self, files, offset, byte, cause):
        content = bytearray(make.wav(make.pack_wfdb(UV, 16), extensible=True))
        content[offset] = byte
        assert cause in files.refusal("a.wav", content)


class TestNumpy:
    @pytest.mark.parametrize("kind", ["i1", "<u2", ">i2", "<i4", ">i8", "<u8", "<f2", ">f4", "<f8"])
    def test_types(self, files, kind):
        array = (MV * 80 + 30 * ("u" in kind)).astype(kind)
        files.load("a.npy", make.npy(array), "--fs", 100).assert_values(array.astype(float))

    @pytest.mark.parametrize("order", "CF")
    @pytest.mark.parametrize("shape", [lambda a: a, np.transpose, lambda a: a[None, :, None]])
    def test_the_longer_side_is_time(self, files, order, shape):
        array = np.array(shape(np.array([OTHER, UV, OTHER])), order=order)
        files.load("a.npy", make.npy(array, (2, 0)), "--fs", 100, "--channel", 1).assert_values(UV)


class TestMatlab:
    @pytest.mark.parametrize("options", [{"format": "4"}, {}, {"do_compression": True}])
    @pytest.mark.parametrize("shape", [np.array, np.transpose])
    def test_a_matrix_beside_its_rate(self, files, options, shape):
        content = make.mat({"Fs": 100.0, "val": shape([OTHER, UV]).astype("i2")}, **options)
        read = files.load("a.mat", content, "--channel", 1)
        assert read.fs == 100
        read.assert_values(UV)

    @pytest.mark.parametrize("compressed", [False, True])
    @pytest.mark.parametrize("unit", ["uV", "µV"])
    def test_structs_and_cells(self, files, compressed, unit):
        signals = {
            "resp": MV,
            "ecg": UV.astype("f4"),
            "units": unit,
            "sampling_rate": np.int16(100),
        }
        study = {"patient": "Erika", "notes": np.array([OTHER, "x"], object), "signals": signals}
        read = files.load("a.mat", make.mat({"study": study}, do_compression=compressed))
        assert (read.channel, read.fs) == ("study.signals.ecg", 100)
        assert read.channels[0]["name"] == "study.notes{1}"
        read.assert_values(MV)

    def test_a_vector_of_times(self, files):
        times = np.arange(len(MV)) / 100
        read = files.load("a.mat", make.mat({"t": times + 5 * (times >= 9), "x": MV}))
        assert (read.fs, read.gaps) == (100, [{"start_s": 9, "end_s": 14}])

    def test_the_nameless_variable_of_objects_is_no_channel(self, files):
        content = make.mat({"x": MV, "y": OTHER}).replace(b"\1\0\1\0y\0\0\0", b"\1" + bytes(7))
        assert [c["name"] for c in files.load("a.mat", content, "--fs", 100).channels] == ["x"]

    def test_corrupt_compressed_data(self, files):
        content = make.mat({"ecg": MV}, do_compression=True)
        assert "corrupt" in files.refusal("a.mat", content[:900] + bytes(9) + content[909:])

    def test_version_7_3(self, files):

        path = files.folder / "a.mat"
        with h5py.File(path, "w", userblock_size=512) as file:
            for name, value in {"ecg": MV[None], "fs": [[100.0]]}.items():
                file.create_dataset(name, data=value).attrs["MATLAB_class"] = np.array(
                    b"double", "S7"
                )
        content = b"MATLAB 7.3 MAT-file".ljust(124) + b"\0\2IM" + path.read_bytes()[128:]
        files.load("a.mat", content).assert_values(MV)
        assert "cut short" in files.refusal("a.mat", content[:-999])

    @pytest.mark.parametrize("rows", [len(MV) + 8, 2**31 - 1])
    def test_a_variable_that_claims_more_than_it_holds(self, files, rows):
        content = make.mat({"ecg": MV[:, None], "next": MV})
        false = content.replace(struct.pack("<ii", len(MV), 1), struct.pack("<ii", rows, 1))
        assert "corrupt" in files.refusal("a.mat", false, "--fs", 100)
