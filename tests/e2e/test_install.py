"""qzeros outside its checkout: as a Debian package, from a git URL, and as a library."""
import os
import shutil
import sys
from pathlib import Path

import pytest
from support import BUILD, ROOT, call, command

CORES = str(min(8, len(os.sched_getaffinity(0))))
# These builds test the wiring, not the speed.
QUICK = ("-DCMAKE_BUILD_TYPE=None", "-DQZEROS_TESTS=OFF", "-DQZEROS_BENCH=OFF")

PROGRAM = """
#include <cstdio>
#include <qzeros/function/formula.hpp>
#include <qzeros/qzeros.hpp>

int main() {
  const qzeros::Box box{0, 2, -1, 1};
  const auto one = qzeros::find_zeros([](qzeros::Complex z) { return z * z - 2.0; }, box);
  const auto two = qzeros::find_zeros(qzeros::Formula("z^2 - 3"), box);
  std::printf("%.10f %.10f", one.zeros.at(0).z.real(), two.zeros.at(0).z.real());
}
"""


def use_library(how, *options):
    Path("user").mkdir()
    Path("user/main.cpp").write_text(PROGRAM)
    Path("user/CMakeLists.txt").write_text(
        f"cmake_minimum_required(VERSION 3.22)\nproject(user CXX)\n{how}\n"
        "add_executable(user main.cpp)\ntarget_link_libraries(user PRIVATE qzeros::qzeros)\n")
    call(["cmake", "-S", "user", "-B", "user/build", *QUICK, *options])
    call(["cmake", "--build", "user/build", "--parallel", CORES, "--target", "user"], timeout=1200)
    assert call(["user/build/user"]).stdout == "1.4142135624 1.7320508076"


def use_installation(prefix):
    program = prefix / "bin/qzeros"
    done = call(command("run", prefix / "share/qzeros/jobs/thousand.toml", "--im=1:300", ranks=2,
                        program=program))
    assert "171 zeros" in done.stdout and "agrees" in done.stdout
    assert str(prefix) in call(["ldd", program]).stdout
    call([prefix / "bin/qzeros-plot", "portrait", "thousand.h5", "--pixels", 10])
    search = "import qzeros; print(qzeros.find_zeros(lambda z: z*z - 2, re=(0, 2), im=(-1, 1)))"
    environment = dict(os.environ, PYTHONPATH=str(prefix / "lib/python3/dist-packages"))
    assert "1.414213562373" in call([sys.executable, "-B", "-c", search], env=environment).stdout
    assert os.access(prefix / "share/qzeros/slurm/hybrid.sbatch", os.X_OK)
    assert (prefix / "share/bash-completion/completions/qzeros").exists()
    assert list(prefix.glob("share/man/man1/qzeros.1*"))


@pytest.fixture(scope="module")
def git_url(tmp_path_factory):
    """The sources as they are now, committed or not."""
    folder = tmp_path_factory.mktemp("git") / "qzeros"
    litter = shutil.ignore_patterns(".git", "build", "build-*", "*.h5*", ".*_cache")
    shutil.copytree(ROOT, folder, ignore=litter)
    for words in (["init", "-q", "-b", "main"], ["add", "-A"], ["commit", "-qm", "Sources"]):
        call(["git", "-c", "user.name=test", "-c", "user.email=test@localhost", *words], cwd=folder)
    return folder.as_uri()


@pytest.mark.skipif(shutil.which("dpkg-shlibdeps") is None, reason="it needs Debian's tools")
@pytest.mark.skipif("-conda-" in (BUILD / "CMakeCache.txt").read_text(),
                    reason="it needs a build with Debian's libraries")
def test_the_debian_package(tmp_path):
    call(["cpack", "--config", BUILD / "CPackConfig.cmake", "-B", "."])
    (package,) = Path().glob("qzeros_*.deb")
    depends = call(["dpkg-deb", "--field", package, "Depends"]).stdout
    for name in ("libopenmpi", "openmpi-bin", "libhdf5", "libflint-arb", "libhwy", "python3-h5py"):
        assert name in depends
    # The test leaves the system alone: apt only checks that it could install the package.
    call(["apt-get", "install", "--simulate", "--no-install-recommends", package.resolve()])
    call(["dpkg-deb", "--extract", package, "root"])
    use_installation(tmp_path / "root/usr")


def test_an_install_from_a_git_url_and_find_package(git_url, tmp_path):
    call(["git", "clone", "-q", git_url, "source"])
    call(["cmake", "-S", "source", "-B", "source/build", "-DQZEROS_EXAMPLES=OFF", *QUICK])
    call(["cmake", "--build", "source/build", "--parallel", CORES], timeout=1200)
    call(["cmake", "--install", "source/build", "--prefix", tmp_path / "my prefix"])
    shutil.rmtree("source")
    use_installation(tmp_path / "my prefix")
    use_library("find_package(qzeros 1.0 REQUIRED)", f"-DCMAKE_PREFIX_PATH={tmp_path}/my prefix")


def test_gmp_and_mpfr_in_prefixes_of_their_own(tmp_path):
    for name in ("gmp", "mpfr"):
        (tmp_path / name / "include").mkdir(parents=True)
        shutil.copy(next(Path("/usr/include").rglob(f"{name}.h")), tmp_path / name / "include")
    Path("CMakeLists.txt").write_text(
        "cmake_minimum_required(VERSION 3.22)\nproject(user C)\nfind_package(Arb REQUIRED)\n"
        "get_target_property(folders Arb::Arb INTERFACE_INCLUDE_DIRECTORIES)\nmessage(${folders})")
    done = call(["cmake", "-B", "build", f"-DCMAKE_MODULE_PATH={ROOT}/cmake",
                 f"-DCMAKE_PREFIX_PATH={tmp_path}/gmp;{tmp_path}/mpfr"])
    assert f"{tmp_path}/gmp/include" in done.stderr and f"{tmp_path}/mpfr/include" in done.stderr


def test_fetch_content_and_a_build_without_mpi(git_url):
    use_library(f"include(FetchContent)\nFetchContent_Declare(qzeros GIT_REPOSITORY {git_url} "
                "GIT_TAG main)\nFetchContent_MakeAvailable(qzeros)", "-DQZEROS_MPI=OFF")
    call(["cmake", "--build", "user/build", "--parallel", CORES, "--target", "qzeros"])
    (program,) = Path("user/build").glob("_deps/qzeros-build/qzeros")
    assert "without MPI" in call([program, "--version"]).stdout
    assert "14 zeros" in call(command("run", "--a", 750, ranks=1, program=program)).stdout
    done = call(command("run", "--a", 800, ranks=2, program=program), status=2)
    assert "built without MPI" in done.stderr and not list(Path().glob("*a800*"))
