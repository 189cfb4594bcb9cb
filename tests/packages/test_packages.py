"""Each way of installing sinus gives one that does the main job away from the checkout."""

import os
import re
import shutil
import site
import subprocess
import sys
import sysconfig
import venv
from pathlib import Path

import pytest

pytestmark = pytest.mark.heavy

ROOT = Path(__file__).resolve().parents[2]
# Without the network: the build takes its backend from the Python that runs the tests.
PIP = [sys.executable, "-m", "pip", "--disable-pip-version-check"]
OFFLINE = ["--no-index", "--no-deps", "--no-build-isolation"]
UNWANTED = ("PYTHONPATH", "PIP_NO_CACHE_DIR")


def run(*words, cwd, status=0, **variables):
    environment = {name: value for name, value in os.environ.items() if name not in UNWANTED}
    environment |= {name: str(value) for name, value in variables.items()}
    done = subprocess.run(words, cwd=cwd, env=environment, capture_output=True, text=True)
    assert done.returncode == status, done.stdout + done.stderr
    return done.stderr + done.stdout if status else done.stdout


@pytest.fixture(scope="module")
def expected(command, demo):
    return command("analyze", demo, "--json").stdout


@pytest.fixture(scope="module")
def prefix(command, tmp_path_factory):
    folder = tmp_path_factory.mktemp("installed")
    run("cmake", "--install", command.path.parent, "--prefix", folder / "first", cwd=folder)
    return (folder / "first").rename(folder / "moved")


@pytest.fixture(scope="module")
def example(tmp_path_factory):
    """That of the manual, with a name of its own that the library has too."""
    code = re.search(r"```c\n(.*?)```", (ROOT / "docs/library.md").read_text(), re.DOTALL)[1]
    path = tmp_path_factory.mktemp("example") / "example.c"
    path.write_text(code + "int reader_open(void) { return 1; }\n")
    return path


def check_program(program, demo, expected, **variables):
    lines = run(program, demo, cwd=program.parent, **variables).splitlines()
    assert f'"summary": {{"beats": {len(lines)},' in expected


def check_pkg_config(prefix, example, demo, expected, folder):
    (file,) = prefix.rglob("sinus.pc")
    flags = run("pkg-config", "--cflags", "--libs", file, cwd=folder).split()
    run("cc", example, *flags, "-o", "example", cwd=folder)
    check_program(folder / "example", demo, expected, LD_LIBRARY_PATH=file.parents[1])
    assert "libsinus.so.0]" in run("readelf", "-d", "example", cwd=folder)


def test_installed_command(prefix, demo, expected):
    assert run(prefix / "bin/sinus", "analyze", demo, "--json", cwd=prefix) == expected


def test_pkg_config(prefix, example, demo, expected, tmp_path):
    check_pkg_config(prefix, example, demo, expected, tmp_path)
    (file,) = prefix.rglob("sinus.pc")
    flags = run("pkg-config", "--static", "--cflags", "--libs", file, cwd=tmp_path)
    run("cc", example, *flags.replace("-lsinus", "-l:libsinus.a").split(), cwd=tmp_path)
    check_program(tmp_path / "a.out", demo, expected)


def test_find_package(prefix, example, demo, expected, tmp_path):
    lines = re.search(r"```cmake\n(.*?)```", (ROOT / "docs/install.md").read_text(), re.DOTALL)[1]
    shutil.copy(example, tmp_path)
    (tmp_path / "CMakeLists.txt").write_text(
        f"cmake_minimum_required(VERSION 3.18)\nproject(example C)\n{lines}"
        "add_executable(static example.c)\ntarget_link_libraries(static sinus::static)\n"
    )
    run("cmake", "-B", "build", f"-DCMAKE_PREFIX_PATH={prefix}", cwd=tmp_path)
    run("cmake", "--build", "build", cwd=tmp_path)
    for name in ("example", "static"):
        check_program(tmp_path / "build" / name, demo, expected)


@pytest.mark.parametrize(("library", "table"), [("libsinus.a", "-g"), ("libsinus.so", "-D")])
def test_libraries_offer_what_the_header_declares_and_no_more(prefix, library, table):
    header = (prefix / "include/sinus.h").read_text()
    declared = set(re.findall(r"^SINUS_API [^(]*\b(sinus_\w+)\(", header, re.MULTILINE))
    symbols = run("nm", table, "--defined-only", *prefix.rglob(library), cwd=prefix)
    assert set(re.findall(r"^\w+ \w (\S+)$", symbols, re.MULTILINE)) == declared


def test_manual_and_completions_have_every_flag(command, prefix):
    share = prefix / "share"
    page = ["groff", "-man", "-ww", "-Tutf8", "-P-cbou", share / "man/man1/sinus.1"]
    manual = subprocess.run(page, capture_output=True, encoding="utf-8", check=True)
    assert manual.stderr == ""
    zsh = share / "zsh/site-functions/_sinus"
    run("zsh", "-n", zsh, cwd=prefix)
    for name in re.findall(r"^  (\w+)  +[A-Z]", command("--help").stdout, re.MULTILINE):
        flags = set(re.findall(r"^  (?:-\w,|   ) (--\S+)", command(name, "-h").stdout, re.M))
        section = re.search(rf"^   {name}\n(.*?)Example", manual.stdout, re.M | re.DOTALL)[1]
        assert flags <= set(re.findall(r"--[a-z-]+", section))
        case = re.search(rf"^  {name}\)\n(.*?);;", zsh.read_text(), re.M | re.DOTALL)[1]
        assert flags <= set(re.findall(r"--[a-z-]+", case))
        assert set(complete_in_bash(share, f"sinus {name} --")) == flags
    assert name


def complete_in_bash(share, line):
    script = """source "$0"; COMP_WORDS=("$@"); COMP_CWORD=$(($# - 1))
        _sinus sinus "${@: -1}" "${@: -2:1}"; echo "${COMPREPLY[@]}" """
    file = share / "bash-completion/completions/sinus"
    return run("bash", "-c", script, file, *line.split(" "), cwd=share).split()


def complete_in_fish(share, line):
    script = "source $argv[1]; complete -C $argv[2]"
    file = share / "fish/vendor_completions.d/sinus.fish"
    offered = run("fish", "--no-config", "-c", script, file, line, cwd=share)
    return [line.split("\t")[0] for line in offered.splitlines()]


@pytest.mark.parametrize("complete", [complete_in_bash, complete_in_fish])
def test_shells_complete(prefix, complete):
    share = prefix / "share"
    assert complete(share, "sinus analy") == ["analyze"]
    assert complete(share, "sinus analyze --detec") == ["--detector"]
    assert {"default", "pan-tompkins"} <= set(complete(share, "sinus analyze --detector "))
    assert "cfan-mitdb" in complete(share, "sinus train cfan-mit")


@pytest.mark.skipif(not shutil.which("dpkg"), reason="needs Debian's tools")
def test_deb(command, example, demo, expected, tmp_path):
    config = command.path.parent / "CPackConfig.cmake"
    run("cpack", "--config", config, "-B", tmp_path, cwd=tmp_path)
    (package,) = tmp_path.glob("sinus_*.deb")
    assert "libjansson" in run("dpkg-deb", "--field", package, "Depends", cwd=tmp_path)
    assert "ldconfig" in run("dpkg-deb", "--info", package, "postinst", cwd=tmp_path)
    run("dpkg-deb", "--extract", package, "root", cwd=tmp_path)
    usr = tmp_path / "root/usr"
    assert run(usr / "bin/sinus", "analyze", demo, "--json", cwd=tmp_path) == expected
    assert (usr / "share/zsh/vendor-completions/_sinus").exists()
    check_pkg_config(usr, example, demo, expected, tmp_path)


@pytest.fixture(scope="module")
def repository(tmp_path_factory):
    """The sources as they are now, committed."""
    folder = tmp_path_factory.mktemp("repository")
    for name in run("git", "ls-files", "-zco", "--exclude-standard", cwd=ROOT).split("\0"):
        if (ROOT / name).is_file():
            (folder / name).parent.mkdir(parents=True, exist_ok=True)
            shutil.copy(ROOT / name, folder / name)
    run("git", "init", cwd=folder)
    run("git", "add", ".", cwd=folder)
    author = ["-c", "user.name=Test", "-c", "user.email=test@example.org"]
    run("git", *author, "commit", "--no-gpg-sign", "-m", "Copy", cwd=folder)
    return folder


@pytest.fixture(scope="module")
def as_built(command, tmp_path_factory):
    """The variables with which pip repeats the compiler's command lines of the tested build, but
    for the folder that they lie in, so that ccache has their objects."""
    cache = (command.path.parent / "CMakeCache.txt").read_text()
    settings = dict(re.findall(r"^(\w+):\w+=(.*)$", cache, re.MULTILINE))
    names = ("SINUS_WERROR", "CMAKE_C_COMPILER", "CMAKE_C_COMPILER_LAUNCHER")
    flags = [f"-D{name}={settings.get(name, '')}" for name in names]
    return {
        "CMAKE_ARGS": " ".join([*flags, "-DCMAKE_RULE_MESSAGES=OFF"]),
        "CMAKE_GENERATOR": settings["CMAKE_GENERATOR"],
        "SKBUILD_BUILD_DIR": command.path.parent.name,
        "CCACHE_BASEDIR": tmp_path_factory.getbasetemp(),
        "PIP_CACHE_DIR": tmp_path_factory.mktemp("cache"),
        "TMPDIR": tmp_path_factory.mktemp("pip"),
    }


def check_pip_install(what, demo, expected, folder, **variables):
    venv.create(folder / "venv")
    python = folder / "venv/bin/python"
    # It borrows NumPy, pip and the backend. What it installs goes before them.
    packages = Path(sysconfig.get_path("purelib", "venv", {"base": folder / "venv"}))
    (packages / "borrowed.pth").write_text("\n".join(site.getsitepackages()))
    run(python, *PIP[1:], "install", *OFFLINE, what, cwd=folder, **variables)
    assert run(folder / "venv/bin/sinus", "analyze", demo, "--json", cwd=folder) == expected
    script = """import sys, sinus
print(sinus.analyze(sys.argv[1]).to_json())
assert sinus.__file__.startswith(sys.prefix)
assert not {"pandas", "matplotlib", "sklearn", "onnx", "dask"} & sys.modules.keys()"""
    assert run(python, "-c", script, demo, cwd=folder) == expected
    assert {"py.typed", "_core.pyi"} <= {path.name for path in (packages / "sinus").iterdir()}
    assert (folder / "venv/share/man/man1/sinus.1").exists()


def test_pip_from_git_and_from_a_wheel(repository, as_built, demo, expected, tmp_path):
    # Given a commit, pip keeps the wheel that it builds, so one build serves both.
    commit = run("git", "rev-parse", "HEAD", cwd=repository).strip()
    url = f"git+{repository.as_uri()}@{commit}#egg=sinus-ecg"
    check_pip_install(url, demo, expected, tmp_path / "git", **as_built)
    (wheel,) = as_built["PIP_CACHE_DIR"].rglob("sinus_ecg-*-cp311-abi3-*.whl")
    check_pip_install(wheel, demo, expected, tmp_path / "wheel")


def test_pip_names_the_libraries_that_are_missing(repository, tmp_path):
    hidden = {"PKG_CONFIG_LIBDIR": tmp_path, "PKG_CONFIG_PATH": tmp_path}
    said = run(*PIP, "wheel", *OFFLINE, repository, cwd=tmp_path, status=1, **hidden)
    assert "sudo apt-get install libjansson-dev libkissfft-dev\n" in said
