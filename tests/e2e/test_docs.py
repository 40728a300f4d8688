"""The README and the manual say what the program does."""
import os
import re
import sys

import mpmath
import pytest
from support import BUILD, JOBS, ROOT, call, find, position, qzeros

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def blocks(page, language):
    return re.findall(rf"^```{language}\n(.*?)^```", page.read_text(), re.S | re.M)


@pytest.mark.parametrize("page", [page for page in PAGES if blocks(page, "sh")],
                         ids=lambda page: page.name)
def test_examples_run(page):
    """Blocks marked sh or python run in order, in one folder. Those marked console do not."""
    os.symlink(JOBS, "jobs")
    os.symlink(ROOT / "examples", "examples")
    os.symlink(BUILD, "build")
    path = str(BUILD), os.path.dirname(sys.executable), os.environ["PATH"]
    environment = dict(os.environ, PATH=os.pathsep.join(path), PYTHONDONTWRITEBYTECODE="1",
                       PYTHONPATH=str(ROOT / "python"), OMPI_MCA_rmaps_base_oversubscribe="1")
    for block in blocks(page, "sh"):
        call(["bash", "-e", "-o", "pipefail", "-c", block], env=environment)
    for block in blocks(page, "python"):
        assert call([sys.executable, "-B", "-c", block], env=environment).stdout


def test_the_python_reference_has_every_public_name():
    script = ("import qzeros as q\n"
              "kinds = q.Result, q.Eigenvalues, q.Estimate, q.SolitonSpectrum\n"
              "print(*q.__all__, *(x for c in kinds for x in [*vars(c), *c.__annotations__]))")
    names = call([sys.executable, "-B", "-c", script],
                 env=dict(os.environ, PYTHONPATH=str(ROOT / "python"))).stdout.split()
    page = (ROOT / "docs/python-reference.md").read_text()
    assert [name for name in names if not re.search(rf"`{name}\b", page)
            and not name.startswith("_") and name != "scratch"] == []


@pytest.mark.skipif(BUILD.resolve() != ROOT / "build", reason="the command builds in build/")
def test_the_readmes_command_prints_the_readmes_table():
    assert "scripts/run.sh\n" in (ROOT / "README.md").read_text()
    printed = call([ROOT / "scripts/run.sh"]).stdout
    ours = re.findall(r"\| (\d\.\d{12} \+ \d+\.\d{12}i) \|", (ROOT / "README.md").read_text())
    assert len(ours) == 9 == printed.count("very good")
    assert all(zero[:13] in printed for zero in ours)


@pytest.mark.parametrize("job", sorted(JOBS.iterdir()), ids=lambda job: job.name)
def test_every_job_file_passes_a_dry_run(job):
    assert "zeros:" in qzeros("run", job, "--dry-run").stdout


def test_every_option_is_documented():
    manual = (ROOT / "docs/command-line.md").read_text()
    man_page = (ROOT / "docs/qzeros.1").read_text().replace("\\-", "-")
    for subcommand in ("run", "show", "eval", "double", "verify", "merge"):
        for option in re.findall(r"--[a-z-]+", qzeros(subcommand, "--help").stdout):
            assert option in manual and option in man_page


def test_links_lead_somewhere():
    for page in PAGES:
        for target, anchor in re.findall(r"\]\(([^)#:]*)(?:#([^)]+))?\)", page.read_text()):
            path = page.parent / target if target else page
            assert path.exists(), (page, target)
            headings = re.findall(r"^#+ (.*)", path.read_text(), re.M) if anchor else []
            anchors = [re.sub(r"[^\w -]", "", one).lower().replace(" ", "-") for one in headings]
            assert not anchor or anchor in anchors, (page, target, anchor)


def test_the_formulas_of_the_readme_and_the_method_are_those_of_the_program():
    (row,) = find("--a", 750, "--d", 3, "--zeros", 2)
    mp = mpmath.mp.clone()
    mp.dps = 40
    a, d, q, iy = 750, 3, mp.exp(mp.mpf(-1) / 750), 1j * mp.mpf(row["y"])
    za = iy * (1 - (4 / mp.mpf(d) * (0.5 + iy) * mp.altzeta(1.5 + iy)
                    - d * (-1 + iy) * mp.altzeta(-0.5 + iy))
               / (12 * a * mp.diff(mp.altzeta, 0.5 + iy)))
    assert abs(za - complex(float(row["za_re"]), float(row["za_im"]))) < 1e-11

    def sharp(k):
        total, product = 1, 1
        for j in range(1, 600):
            product *= ((1 - q**(j + 2 * k - 1)) * (1 - q**(-j - k))
                        / ((1 - q**(j + k - 1)) * (1 - q**-j)))
            total += product * (mp.exp(d * k**2 / (4 * a)) + 1) / (
                mp.exp(d * (k + j)**2 / (4 * a)) + 1)
        return total

    zero = mp.mpc(position(row))
    assert abs(sharp(zero) / sharp(zero + 0.01)) < 1e-10
