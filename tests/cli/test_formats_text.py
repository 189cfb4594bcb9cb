"""Text tables: every way of writing the same recording must read the same."""

import datetime
import gzip
import json

import numpy as np
import pytest
from support import recordings as make

MV = make.ecg(8, 250)
UV = np.round(MV * 1000).astype(int)
TIMES = np.arange(len(MV)) / 250
ROWS = [f"{t:.3f},{v}" for t, v in zip(TIMES, MV, strict=True)]
CLEAN = make.lines(["time (s),ECG (mV)", *ROWS])
GERMAN = CLEAN.replace(",", ";").replace(".", ",")


def table(heading, pattern, *columns):
    return make.lines([*heading, *(pattern.format(*row) for row in zip(*columns, strict=True))])


def stamped(pattern, start="2024-02-29 23:59:56"):
    start = datetime.datetime.fromisoformat(start)
    stamps = [(start + datetime.timedelta(seconds=t)).strftime(pattern) for t in TIMES]
    return table(["when,ecg [mV]"], "{},{}", stamps, MV)


SAME = {
    "clean": CLEAN,
    "bom": CLEAN.encode("utf-8-sig"),
    "utf-16": CLEAN.encode("utf-16"),
    "utf-16 big-endian, no mark": CLEAN.encode("utf-16-be"),
    "utf-32": CLEAN.encode("utf-32"),
    "latin-1": table(["t [s],EKG [µV]"], "{},{}", TIMES, UV).encode("latin-1"),
    "gzip": gzip.compress(CLEAN.encode()),
    "gzip in two members": gzip.compress(CLEAN[:999].encode())
    + gzip.compress(CLEAN[999:].encode()),
    "gzip of utf-16": gzip.compress(GERMAN.encode("utf-16")),
    "crlf": CLEAN.replace("\n", "\r\n"),
    "cr": CLEAN.replace("\n", "\r"),
    "no last line end": CLEAN.rstrip(),
    "semicolons, decimal commas": GERMAN,
    "tabs, decimal commas": GERMAN.replace(";", "\t"),
    "blanks, decimal commas": GERMAN.replace(";", "   "),
    "quoted decimal commas": '"' + GERMAN.replace(";", '","').replace("\n", '"\n"')[:-1],
    "bars": CLEAN.replace(",", " | "),
    "sep line": "sep=~\n" + CLEAN.replace(",", "~"),
    "title rows": "Holter export,\n2024\nPatient,Erika Mustermann\n,\n" + CLEAN,
    "unit row": make.lines(["time,ECG", "(s),(mV)", *ROWS]),
    "empty unit row": make.lines(["time_s,ecg_mv", "-,-", *ROWS]),
    "ruler": make.lines(["time_s,ecg_mv", "------,------", *ROWS]),
    "empty rows": CLEAN.replace("5\n", "5\n\n,\n"),
    "comments": make.lines(["# time_s,ecg_mv", *ROWS[:9], "# battery 80", *ROWS[9:]]),
    "heading again": make.lines(["time_s,mv", *ROWS[:1500], "time_s,mv", *ROWS[1500:]]),
    "true minus": CLEAN.replace("-", "\N{MINUS SIGN}"),
    "exponents in volts": table(["ms,ECG (V)"], "{:.6E},{:.6E}", TIMES * 1000, MV / 1000),
    "units in cells": table([], "{:.3f} s,{}mV", TIMES, MV),
    "thousands": table(["t_ms;ecg_uV"], "{:,};{:,}", np.arange(len(UV)) * 4, UV).replace(",", "."),
    "time last": table(["ecg_mv,time_s"], "{},{}", MV, TIMES),
    "index and text": table([",id,seconds,ECG mV"], "{},run 1,{},{}", range(len(MV)), TIMES, MV),
    "row names": table(['"time_s" "ecg_mv"'], '"{}" {} {}', range(1, len(MV) + 1), TIMES, MV),
    "ragged": make.lines(
        ["time,ecg_mv,hr,rr,marker", *(r + ",75,800" * (i % 200 == 9) for i, r in enumerate(ROWS))]
    ),
    "iso times": stamped("%Y-%m-%dT%H:%M:%S.%f+01:00"),
    "day first": stamped("%d.%m.%Y %H:%M:%S.%f"),
    "month first": stamped("%m/%d/%Y %I:%M:%S.%f %p", "2024-01-02 23:59:56"),
    "time of day": stamped("%H:%M:%S.%f"),
    "minutes and seconds": stamped("%M:%S.%f"),
    "rate above": make.lines(
        ["Sampling rate: 250", "Notch: 50 Hz", "Low pass: 100 Hz", "Unit: mV", *MV]
    ),
    "rate in a title": make.lines(["Lead II at 0.25 kHz", "ecg_mv", *MV]),
    "interval above": make.lines(["Interval=\t4 ms", "ECG (mV)", *MV]),
}


@pytest.mark.parametrize("form", SAME)
def test_every_form_reads_as_the_clean_file(files, form):
    read = files.load("a.csv", SAME[form])
    assert (read.fs, read.calibrated, read.gaps, read.warnings) == (250, True, [], [])
    read.assert_values(MV)


def test_standard_input(files, sinus):
    with files.write("a.gz", SAME["gzip of utf-16"]).open("rb") as redirected:
        assert sinus.json("info", "-", stdin=redirected)["record"]["samples"] == len(MV)
    sinus("convert", "-", "-o", files.folder / "piped.csv", input=CLEAN)
    files.read(files.folder / "piped.csv").assert_values(MV)
    assert "standard input: is empty" in sinus.refusal("info", "-", input="")


@pytest.mark.heavy
def test_a_table_larger_than_the_memory_for_scratch(files):
    counts = np.arange(700_000) % 1000
    read = files.load("a.csv.gz", gzip.compress(make.lines(counts).encode(), 1), "--fs", 500)
    read.assert_values(counts)


@pytest.mark.parametrize("cell", ["", "NaN", "NA", "null", "#N/A", "#DIV/0!", "-"])
def test_empty_cells_are_missing_samples(files, cell):
    cells = [cell if i in (0, 700, 701) else v for i, v in enumerate(MV)]
    read = files.load("a.csv", make.timed_csv(cells, TIMES))
    read.assert_values([np.nan if c == cell else c for c in cells])
    assert read.gaps[1] == pytest.approx({"start_s": 2.8, "end_s": 2.808})
    assert read.warnings == []


@pytest.mark.parametrize("row", [0, 1, 3, 1500])
def test_a_spoilt_cell_is_a_missing_sample_and_a_warning(files, row):
    cells = ["oops" if i == row else v for i, v in enumerate(MV)]
    read = files.load("a.csv", make.timed_csv(cells, TIMES))
    read.assert_values(np.where(np.arange(len(MV)) == row, np.nan, MV))
    read.assert_warning(f"line {row + 2}")


def test_a_row_with_too_many_cells_is_not_trusted(files):
    read = files.load("a.csv", CLEAN.replace(ROWS[1500], "6.000,1,234"))
    assert np.isnan(read.values[1500])
    read.assert_warning("line 1502")


def test_a_footer_is_left_out_with_a_warning(files):
    read = files.load("a.csv", CLEAN + "Total,123.4\nEnd of export\n")
    read.assert_values(MV)
    read.assert_warning(f"line {len(MV) + 2}")


def test_a_layout_that_changes_is_refused(files):
    text = make.lines(["time_s,mv", *ROWS[:1200], *(row.replace(",", ";") for row in ROWS[1200:])])
    assert "line 1202" in files.refusal("a.csv", text)


def test_empty_rows_in_one_column_are_reported(files):
    read = files.load("a.txt", make.lines([*UV[:50], "", *UV[50:]]), "--fs", 250)
    read.assert_values(UV)
    read.assert_warning("empty row", "line 51")


@pytest.mark.parametrize("pattern", ["{}", "{}\r", "ECG:{}", "12:00:00.000 -> {}"])
def test_serial_log_with_a_lead_off(files, pattern):
    cells = ["!" if i < 1200 or 1500 <= i < 1510 else c + 512 for i, c in enumerate(UV)]
    read = files.load("a.log", make.lines(map(pattern.format, cells)), "--fs", 250)
    read.assert_values([np.nan if c == "!" else c for c in cells])
    assert not read.calibrated


@pytest.mark.parametrize(
    "text", [",".join(map(str, MV)), json.dumps(list(MV)), " ".join(map(str, MV))], ids=range(3)
)
def test_all_samples_in_one_line(files, text):
    files.load("a.txt", text + "\n", "--fs", 250).assert_values(MV)


def test_a_pandas_heading_is_no_sample(files):
    files.load("a.csv", table([",0"], "{},{}", range(len(MV)), MV), "--fs", 250).assert_values(MV)


@pytest.mark.parametrize(
    ("keys", "rate", "mark", "fs"),
    [
        (None, "513.625 hertz", ".", 513.625),
        (("Name", "Geburtstag", "Messrate", "Ableitung", "Einheit"), "511,422 Hertz", ",", 511.422),
        (
            ("Nom", "Naissance", "Fréquence", "Dérivation", "Unité"),
            '"512,5\u00a0hertz"',
            ",",
            512.5,
        ),
        (("名前", "生年月日", "サンプルレート", "リード", "単位"), "512ヘルツ", ".", 512),
        (("Имя", "Дата", "Частота", "Отведение", "Единица"), "511,9 герца", ",", 511.9),
        (("ชื่อ", "วันเกิด", "อัตรา", "ลีด", "หน่วย"), "512 เฮิรตซ์", ".", 512),
    ],
)
def test_apple_watch_in_any_language(files, keys, rate, mark, fs):
    microvolts = np.round(MV * 987.654, 3)
    read = files.load("a.csv", make.apple_watch(microvolts, rate, keys, mark))
    assert (read.fs, read.unit, read.warnings) == (fs, "µV", [])
    assert read.channel.endswith(" I")
    read.assert_values(microvolts / 1000, 1e-5)


def test_two_columns_of_whole_numbers_are_not_one_of_decimals(files):
    counts = UV + 1000
    files.load("a.csv", table([], "{},{}", range(len(UV)), counts), "--fs", 250).assert_values(
        counts
    )
    two_leads = table([], "{},{}", counts, counts[::-1])
    assert "--channel" in files.refusal("b.csv", two_leads, "--fs", 250)
    files.load("b.csv", two_leads, "--fs", 250, "--channel", 1).assert_values(counts[::-1])


def test_a_mark_that_may_set_off_thousands_is_reported(files):
    read = files.load("a.csv", table(["ecg_uV"], '"{:,}"', UV + 2000), "--fs", 250)
    read.assert_warning("thousands", "--unit")


def test_a_late_mark_among_whole_numbers_is_not_guessed(files):
    read = files.load("a.txt", make.lines([*UV + 500, "1.024", "998"]), "--fs", 250)
    read.assert_values([*UV + 500, np.nan, 998])
    read.assert_warning(f"line {len(UV) + 1}")


@pytest.mark.parametrize("line", ["Name,Erika Muster", "Nom,Erika Muster", "姓名,Erika Muster"])
def test_a_line_about_the_patient_is_no_heading(files, line):
    assert files.load("a.csv", make.lines([line, *ROWS])).channel == "signal 0"


@pytest.mark.parametrize(
    ("line", "rows", "shown"),
    [
        ("Erika Muster", MV, "signal 0"),
        ("MUSTER", MV, "signal 0"),
        ("# Erika Muster", MV, "signal 0"),
        ("Erika V. Muster", MV, "signal 0"),
        ("Эрика Мустер", MV, "signal 0"),
        ("12.08.1964", MV, "signal 0"),
        ("ECG 12.08.64", MV, "ECG"),
        ("ECG Erika Muster (mV)", MV, "ECG"),
        ("erika_muster_ppg", MV, "ppg"),
        ("Erika Muster\nmV", MV, "signal 0"),
        ("ECG,Erika Muster", [f"{v}," for v in MV], "ECG"),
        ("Erika,Muster", ROWS, "signal 0"),
        ("Erika Muster", [row.replace(",", " ") for row in ROWS], "signal 0"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_name_above_one_signal_reaches_no_output(files, sinus, line, rows, shown):
    path = files.write("a.txt", make.lines([line, *rows]))
    read = files.read(path, "--fs", 250)
    assert (read.channel, read.calibrated) == (shown, "mV" in line)
    assert any("could name a person" in note for note in read.inferred)
    read.assert_values(MV)
    done = sinus("convert", path, "--fs", 250, "-o", files.folder / "b.hea")
    said = json.dumps(read.info | {"record": read.record | {"path": ""}}, ensure_ascii=False)
    said += done.stderr.replace(str(files.folder), "") + (files.folder / "b.hea").read_text()
    assert not any(part in said.lower() for part in ("erika", "muster", "эрика", "12.08"))


@pytest.mark.parametrize(
    "label", ["ECG", "ecg_mv", "Lead II (µV)", "MLII", "V5", "CH1", "Channel 2", "rawValue", "ЭКГ"]
)
def test_a_label_above_one_signal_is_its_name(files, label):
    assert files.load("a.txt", make.lines([label, *MV]), "--fs", 250).channel == label


def test_any_heading_is_a_name_beside_a_time_or_when_asked_for(files):
    assert files.load("a.csv", make.lines(["time,chest strap", *ROWS])).channel == "chest strap"
    read = files.load("a.txt", make.lines(["strap", *MV]), "--fs", 250, "--channel", "strap")
    assert read.channel == "strap"


class TestBiopac:
    @staticmethod
    def export(separator="\t", time=None, count="{}", others=1, values=MV, end=""):
        listed = ["Belt", ""] * others + ["ECG - ECG100C", "mV"]
        heading = [f"CH{i + 1}" for i in range(others + 1)]
        counts = [count.format(len(values))] * len(heading)
        rows = [[*[-v] * others, v] for v in values]
        if time:
            per_second = {"min": 1 / 60, "sec": 1, "milliSec": 1000}[time]
            heading, counts = [time, *heading], ["", *counts]
            rows = [[f"{t * per_second:G}", *row] for t, row in zip(TIMES, rows, strict=True)]
        rows = [heading, *[counts] * bool(count), *rows]
        above = ["Erika Muster.acq", "4 msec/sample", f"{others + 1} channels", *listed]
        return make.lines([*above, *(separator.join(map(str, r)) + end for r in rows)], "\r\n")

    @pytest.mark.parametrize("others", [0, 2])
    @pytest.mark.parametrize("count", ["{}", "{} samples", ""])
    @pytest.mark.parametrize("time", [None, "min", "sec", "milliSec"])
    @pytest.mark.parametrize(
        ("separator", "end"), [("\t", ""), ("\t", "\t"), (",", ","), (" ", "")]
    )
    def test_the_counts_are_no_sample(self, files, separator, end, time, count, others):
        read = files.load("a.txt", self.export(separator, time, count, others, end=end))
        assert (read.fs, read.unit, read.gaps, read.warnings) == (250, "mV", [], [])
        assert read.channel == f"CH{others + 1} (ECG - ECG100C)"
        read.assert_values(MV)

    def test_decimal_commas(self, files):
        files.load("a.txt", self.export(time="sec").replace(".", ",")).assert_values(MV)

    def test_whole_samples_below_the_counts(self, files):
        files.load("a.txt", self.export(values=UV + 500)).assert_values(UV + 500)

    def test_rounded_times_make_no_gap(self, files):
        text = self.export(time="sec").replace("\n7.996\t", "\n8.06\t")
        assert "8.06" in text
        read = files.load("a.txt", text)
        assert (read.gaps, read.warnings) == ([], [])
        read.assert_values(MV)

    def test_a_count_that_does_not_fit_warns(self, files):
        read = files.load("a.txt", self.export(count="9000"))
        read.assert_values(MV)
        read.assert_warning(9000, len(MV))


@pytest.mark.parametrize("heading", [[], ["CH1"]])
def test_a_count_above_any_column_is_not_read_in_silence(files, heading):
    read = files.load("a.txt", make.lines([*heading, len(MV), *MV]), "--fs", 250)
    read.assert_warning(f"line {len(heading) + 1}", "count")


def test_opensignals_with_two_devices(files):
    read = files.load("a.txt", make.opensignals([{"EDA": UV * 0}, {"RESP": -UV, "ECG": UV}]))
    assert [c["name"] for c in read.channels] == ["CH1 (EDA)", "CH1 (RESP)", "CH2 (ECG)"]
    assert read.fs == 1000
    read.assert_values(UV)


def test_shimmer_gives_lead_ii_and_no_status_column(files):
    names = ["Timestamp_Unix", "ECG_EMG_Status1", "ECG_LA-RA_24BIT", "ECG_LL-RA_24BIT"]
    heading = ['"sep=\t"', "".join(f"S_{n}_CAL\t" for n in names), "ms\tno_units\tmV\tmV\t"]
    read = files.load("a.csv", table(heading, "{}\t128.0\t{}\t{}\t", 1.6e12 + TIMES * 1e3, -MV, MV))
    assert read.fs == 250
    read.assert_values(MV)


@pytest.mark.parametrize(
    "text",
    [
        make.lines(MV),
        make.lines(["Weight,70 kg", "Heart rate,72 bpm", "Samples: 2000", "Mains 60 Hz", *MV]),
        table(["sample,ecg"], "{},{}", range(len(MV)), MV),
        table(["time,ecg"], "{},{}", range(len(MV)), MV),
        table(["packet,ecg"], "{},{}", np.arange(len(MV)) // 73, MV),
        table(["timestamp,ecg"], "{},{}", np.arange(len(MV)) * 64, MV),
        make.lines(["fs=250", "Sample rate: 500 Hz", *MV]),
        "Sample rate: 500 Hz\n" + CLEAN,
    ],
    ids=["bare", "other numbers", "index", "steps of 1", "packets", "ticks", "two", "against time"],
)
def test_a_rate_is_never_guessed(files, text):
    assert "--fs" in files.refusal("a.csv", text)
    read = files.load("a.csv", text, "--fs", 250)
    assert read.fs == 250
    read.assert_values(MV)


def test_flags_override_the_file_with_a_warning(files):
    read = files.load("a.csv", CLEAN, "--fs", 500, "--unit", "uV")
    read.assert_values(MV / 1000)
    read.assert_warning("--fs 500", "250")
    read.assert_warning("--unit uV", "mV")


def test_a_name_from_the_file_stays_text(files, sinus):
    path = files.write("a.csv", CLEAN.replace("ECG (mV)", '"=ECG \x1b[2J""\\"'))
    assert "\x1b" not in sinus("info", path).stdout
    assert files.read(path).channel == '=ECG ?[2J""\\'
    assert "=ECG" not in (files.folder / "converted.csv").read_text()


class TestTimestamps:
    values = make.ecg(40, 200)
    even = np.arange(len(values)) / 200
    random = np.random.default_rng(1)
    forms = (
        ("jitter", even + random.uniform(-0.002, 0.002, len(even))),
        ("jitter beyond a step", even + random.normal(0, 0.004, len(even))),
        ("coarse", np.round(even / 0.0156) * 0.0156),
        ("whole seconds", np.floor(even + 0.4)),
        ("packets", even[np.arange(len(even)) // 73 * 73]),
        ("bursts", even[np.arange(len(even)) // 20 * 20] + np.arange(len(even)) % 20 * 2e-5),
        ("one repeats", np.where(np.arange(len(even)) % 500 == 99, even - 0.005, even)),
        ("stalls", np.where(even % 5 > 4.7, np.ceil(even), even)),
    )

    def load(self, files, times, keep=slice(None), heading="time_s,ecg"):
        return files.load(
            "a.csv", make.timed_csv(self.values[keep], np.round(times, 6)[keep], heading)
        )

    @pytest.mark.parametrize(("form", "times"), forms, ids=[name for name, _ in forms])
    def test_uneven_stamps_give_the_rate_and_only_real_gaps(self, files, form, times):
        read = self.load(files, times)
        assert (read.fs, read.gaps) == (pytest.approx(200, rel=1e-3), [])
        read.assert_values(self.values)

        read = self.load(files, times + 180 * (np.arange(len(times)) >= 4380))
        (gap,) = read.gaps
        assert read.fs == pytest.approx(200, rel=1e-3)
        assert gap["start_s"] == pytest.approx(21.9, abs=0.03)
        assert gap["end_s"] - gap["start_s"] == pytest.approx(
            180, abs=1.1 if "whole" in form else 0.2
        )
        assert read.samples == len(self.values)

    @pytest.mark.parametrize(("lost", "every"), [(1, 997), (1, 29), (16, 160), (400, 1000)])
    def test_lost_samples_keep_their_place(self, files, lost, every):
        keep = (np.arange(len(self.even)) - every // 2) % every >= lost
        keep[-50:] = True
        read = self.load(files, self.even, keep)
        assert read.fs == 200
        read.assert_values(np.where(keep, self.values, np.nan))
        read.assert_warning("missing", "gaps")

    @pytest.mark.parametrize("fs", [128, 130.06, 360, 512, 800, 1000, 2000])
    def test_stamps_rounded_to_milliseconds(self, files, fs):
        read = self.load(files, np.round(np.arange(len(self.values)) / fs, 3))
        assert (read.fs, read.gaps) == (pytest.approx(fs, rel=3e-4), [])

    @pytest.mark.parametrize(
        ("scale", "word"), [(1, " seconds"), (1e3, "milli"), (1e6, "micro"), (1e9, "nano")]
    )
    def test_the_unit_of_time_is_inferred_and_said(self, files, scale, word):
        read = self.load(files, (1.7e9 + self.even) * scale, heading="timestamp,ecg")
        assert read.fs == 200
        assert any(word in note and "--fs" in note for note in read.inferred)

    def test_a_clock_that_starts_again_warns(self, files):
        read = self.load(files, self.even % 30)
        read.assert_values(self.values)
        read.assert_warning("steps back")

    @pytest.mark.parametrize("garbled", [0.5, 9000])
    def test_one_garbled_stamp_makes_no_gap(self, files, garbled):
        read = self.load(files, np.where(self.even == 20, garbled, self.even))
        assert (read.fs, read.gaps) == (200, [])

    def test_a_rate_that_changes_warns(self, files):
        self.load(files, np.where(self.even < 20, self.even, 4 + self.even * 0.8)).assert_warning(
            "stray"
        )

    def test_rows_out_of_order_are_refused(self, files):
        for order in (self.even[::-1], self.random.permutation(self.even)):
            assert "--fs" in files.refusal("a.csv", make.timed_csv(self.values, order))

    def test_a_jump_beyond_the_limit_is_refused(self, files):
        times = self.even + 32 * 86400 * (self.even > 20)
        assert "limit of 31" in files.refusal("a.csv", make.timed_csv(self.values, times))


class TestJson:
    packets = make.packets(UV)

    @pytest.mark.parametrize(
        "text",
        [
            json.dumps(
                {"Meas": {"ECG": packets, "Acc": [{"Timestamp": 1, "ArrayAcc": [{"x": 1}]}]}}
            ),
            json.dumps({"data": [{"ecg": dict(reversed(p.items()))} for p in packets]}, indent=2),
            make.lines(json.dumps({"Body": p, "Uri": 'Meas/"ECG"/200'}) for p in packets),
            json.dumps([{"reading": {"sampleRate": 200, "samples": UV.tolist()}}]),
        ],
        ids=["log", "app", "lines", "one array"],
    )
    def test_layouts(self, files, text):
        read = files.load("a.json", text)
        assert (read.fs, read.unit) == (200, "counts")
        read.assert_values(UV)

    def test_a_lost_packet_is_a_gap(self, files):
        read = files.load("a.json", json.dumps({"ECG": self.packets[:50] + self.packets[51:]}))
        read.assert_values(np.where(np.arange(len(UV)) // 16 == 50, np.nan, UV))

    @pytest.mark.parametrize(
        ("text", "cause"),
        [
            (json.dumps({"ECG": packets})[:-40], "cut short"),
            ('{"a": 1}', "Samples"),
            ('[{"samples": [1]}, {"samples": [2]}]', "several"),
            ('{"a":' * 100, "limit of 64"),
        ],
        ids=["cut", "other", "two", "deep"],
    )
    def test_refusals(self, files, text, cause):
        assert cause in files.refusal("a.json", text)


@pytest.mark.parametrize("form", ["%.3f", "%.18e", " %.12f"])
@pytest.mark.parametrize("columns", [1, 2, 3])
def test_plain_rows_are_read_as_the_general_reader_reads_them(files, form, columns):
    """Lines that end in a carriage return alone never take the fast way."""
    odd = [
        "",
        "x",
        "1e",
        "-",
        "1.5.2",
        '"7"',
        '"a,b"',
        "1,2,3,4",
        "#c",
        "-0",
        "0.1234567:",
        "9" * 20,
    ]
    rows = [[form % v, f"{i / 250:.3f}", "ok"][:columns] for i, v in enumerate(make.ecg(20))]
    for place in range(len(odd) * columns):
        rows[1100 + 100 * place][place % columns] = odd[place // columns]
    rows.insert(0, ["ecg", "time_s", "note"][:columns])
    lines = [",".join(row[1::-1] + row[2:]) for row in rows]
    fast, general = (files.load("a.csv", make.lines(lines, end), "--fs", 250) for end in "\n\r")
    fast.assert_values(general.values)
    assert fast.warnings == general.warnings != []


@pytest.mark.parametrize("threads", [1, 3])
def test_a_long_table_is_read_in_pieces_as_in_one(files, threads):
    values = np.random.default_rng(1).integers(-99999, 99999, 120_000) / 10_000
    rows = [f"{i / 250:.3f},{value}" for i, value in enumerate(values)]
    # A run of unreadable rows longer than a piece, and single ones throughout.
    for row in [*range(50_000, 57_000), *range(3_001, 119_000, 4_999)]:
        rows[row], values[row] = f"{row / 250:.3f},12 x 3.4", np.nan
    rows[90_000] += "\n#" + "-" * 600_000
    reading = files.load("a.csv", make.lines(["time_s,mv", *rows]), "--threads", threads)
    reading.assert_values(values)
    reading.assert_warning(f"{np.isnan(values).sum()} unreadable", "line 3003")
    assert reading.fs == 250
