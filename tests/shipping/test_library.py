"""Another CMake project's use of coilsim::core."""
import os
import re
import shutil

import pytest

from processes import ROOT, attempt, run

OUTSIDE = ROOT / "tests/shipping/outside"
# Looking for a disabled package as REQUIRED is an error.
WITHOUT_SERVER_PACKAGES = [f"-DCMAKE_DISABLE_FIND_PACKAGE_{package}=ON"
                           for package in ("Boost", "nlohmann_json", "spdlog", "fmt", "PkgConfig", "Catch2")]


def assert_outside_project_works(build, *options):
    run("cmake", "-S", OUTSIDE, "-B", build, *WITHOUT_SERVER_PACKAGES, *options)
    run("cmake", "--build", build, "--parallel", os.cpu_count(), timeout=900)
    assert run(build / "outside") == "1234"

    headers = "".join(path.read_text() for path in build.rglob("*.o.d"))
    assert "core/plc.hpp" in headers
    assert not re.search(r"/include/(boost|fmt|modbus|nlohmann|spdlog|yaml-cpp)/", headers)


def test_find_package(prefix, tmp_path):
    assert_outside_project_works(tmp_path, f"-DCMAKE_PREFIX_PATH={prefix}")


@pytest.mark.parametrize("wanted, found", [("0.0", True), ("99", False)])
def test_find_package_stands_in_for_earlier_versions_only(wanted, found, prefix, tmp_path):
    (tmp_path / "CMakeLists.txt").write_text(
        f"cmake_minimum_required(VERSION 3.22)\nproject(user CXX)\nfind_package(coilsim {wanted} REQUIRED)\n")
    result = attempt("cmake", "-S", tmp_path, "-B", tmp_path / "build", f"-DCMAKE_PREFIX_PATH={prefix}")
    assert (result.returncode == 0) == found, result.stderr


def test_fetch_content_from_a_git_url(tmp_path):
    # A repository of the working tree, so that uncommitted changes are tested too.
    origin = tmp_path / "origin"
    for folder in ("core", "server", "scenarios"):
        shutil.copytree(ROOT / folder, origin / folder)
    shutil.copy(ROOT / "CMakeLists.txt", origin)
    git = ("git", "-C", origin, "-c", "user.name=test", "-c", "user.email=test@example.com")
    plain = {"PATH": os.environ["PATH"]}
    for command in (["init", "--initial-branch=main"], ["add", "."], ["commit", "--message=Snapshot"]):
        run(*git, *command, env=plain)

    build = tmp_path / "build"
    assert_outside_project_works(build, f"-DCOILSIM_URL={origin.as_uri()}")

    assert "CMAKE_BUILD_TYPE:STRING=\n" in (build / "CMakeCache.txt").read_text()
    run("cmake", "--install", build, "--prefix", tmp_path / "installed")
    assert not (tmp_path / "installed").exists()


def test_the_manual_shows_the_program_that_is_tested():
    assert (OUTSIDE / "main.cpp").read_text() in (ROOT / "docs/install.md").read_text()
