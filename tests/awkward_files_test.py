"""Files as people save them. Right levels must pass and wrong ones fail, with no flag."""

import json
import os
import subprocess
from pathlib import Path

import h5py
import hdf5storage
import netCDF4
import numpy as np
import pytest
from scipy.io import savemat

ORACLE = Path(os.environ["NLS_ORACLE"]).absolute()
J, STEPS = 4, 11
CASE = f"""format = 1
[grid]
lower = 0
upper = 3
intervals = {J}
[time]
step = "1/50"
steps = {STEPS}
[problem]
theta = "1/4"
kind = "arrays"
initial = "u0.npy"
"""
REAL, IMAGINARY = np.random.default_rng(1).uniform(0.5, 2, (2, J + 1, J + 1))


def oracle(*arguments):
    return subprocess.run([ORACLE, *arguments], capture_output=True, text=True, check=False)


def run(initial):
    done = oracle("run", "case.toml", "--format", "json", "--set", f"problem.initial={initial}")
    assert done.returncode == 0, done.stderr
    return json.loads(done.stdout)["fingerprint"], done.stderr


@pytest.fixture
def right(tmp_path, monkeypatch):
    """The levels of the case, which is in the working directory."""
    monkeypatch.chdir(tmp_path)
    Path("case.toml").write_text(CASE)
    np.save("u0.npy", REAL + 1j * IMAGINARY)
    oracle("run", "case.toml", "--out", "right.npy")
    return np.load("right.npy")


def time_last(U):
    return np.moveaxis(U, 0, -1)


def each_step(folder, U, name, save):
    Path(folder).mkdir(exist_ok=True)
    for n, level in enumerate(U):
        save(f"{folder}/{name.format(n)}", level)


def hdf5(path, **arrays):
    with h5py.File(path, "w") as file:
        for name, array in arrays.items():
            file.create_dataset(name, data=array, compression="gzip")


def netcdf(path, U, form):
    with netCDF4.Dataset(path, "w", format=form) as file:
        for axis, size in zip(("time", "x", "y"), U.shape, strict=True):
            file.createDimension(axis, None if axis == "time" else size)
            file.createVariable(axis, "f8", (axis,))[:] = np.arange(size)
        for name, part in (("psi_re", U.real), ("psi_im", U.imag)):
            file.createVariable(name, "f8", ("time", "x", "y"))[:] = part


def table(path, rows, header=""):
    np.savetxt(path, np.array(list(rows)), header=header, delimiter="," if header else " ", comments="")


LEVELS = {
    "parts-in-turn.bin": lambda p, U: np.stack([U.real, U.imag], 1).tofile(p),
    "two-variables.mat": lambda p, U: savemat(p, {"Ur": time_last(U.real), "Ui": time_last(U.imag)}),
    "variable-a-step.npz": lambda p, U: np.savez(p, *U),
    "file-a-step": lambda p, U: each_step(p, U, "u_{}.npy", np.save),
    "text-a-step": lambda p, U: each_step(p, U, "u{:04}.txt", np.savetxt),
    "hdf5-a-step": lambda p, U: each_step(p, U, "{}.h5", lambda path, u: hdf5(path, u=u)),
    "with-modulus.dat": lambda p, U: table(p, ((*at, z.real, z.imag, abs(z)) for at, z in np.ndenumerate(U))),
    "with-density.npz": lambda p, U: np.savez(p, density=abs(U) ** 2, psi_re=U.real, psi_im=U.imag),
    "with-level-before.npy": lambda p, U: np.save(p, np.concatenate([2 * U[:1] - U[1:2], U])),
    "h5py.h5": lambda p, U: hdf5(p, **{"run/psi": U, "run/t": np.arange(len(U)) / 50}),
    "matlab-7.3.mat": lambda p, U: hdf5storage.savemat(p, {"U": time_last(U)}, truncate_existing=True),
    "netcdf-4.nc": lambda p, U: netcdf(p, U, "NETCDF4"),
    "netcdf-3.nc": lambda p, U: netcdf(p, U, "NETCDF3_CLASSIC"),
}
INITIAL = {
    "x-y-u.csv": lambda p, u: table(p, ((j / 2, m / 2, z) for (j, m), z in np.ndenumerate(u)), "x,y,u"),
    "y-x-u.csv": lambda p, u: table(p, ((m / 2, j / 2, z) for (m, j), z in np.ndenumerate(u.T)), "y,x,u"),
    "gnuplot.dat": lambda p, u: table(p, ((j / 2, m / 2, z) for (j, m), z in np.ndenumerate(u))),
}


@pytest.mark.parametrize("name", LEVELS)
def test_right_levels_pass_and_wrong_ones_fail(right, name):
    wrong = right.copy()
    wrong[STEPS // 2, 1, 2] += 1e-6
    for levels, code in [(wrong, 1), (right, 0)]:
        LEVELS[name](name, levels)
        done = oracle("check", "case.toml", name)
        assert done.returncode == code, done.stdout + done.stderr


@pytest.mark.usefixtures("right")
@pytest.mark.parametrize("name", INITIAL)
def test_real_initial_data_give_the_run_of_a_npy_file(name):
    INITIAL[name](name, REAL)
    np.save("real.npy", REAL)
    assert run(name)[0] == run("real.npy")[0]


@pytest.mark.usefixtures("right")
def test_halves_of_a_line_are_not_taken_for_pairs_in_silence():
    np.savetxt("halves.txt", np.hstack([REAL, IMAGINARY]))
    assert 'parts = "row"' in run("halves.txt")[1]
    assert run('{ file = "halves.txt", parts = "row" }') == run("u0.npy")


def test_a_short_run_does_not_pass_on_the_reference_beside_it(right):
    np.savez("both.npz", U=right[:-1], ref=right)
    done = oracle("check", "case.toml", "both.npz")
    assert done.returncode == 2 and 'you may mean "U"' in done.stderr


@pytest.mark.parametrize(("form", "name"), [("file-a-step", "levels"), ("h5py.h5", "levels.h5")])
def test_conform_finds_these_forms(tmp_path, form, name):
    oracle("cases", "one-cell", "--export", tmp_path)
    LEVELS[form](tmp_path / name, np.load(tmp_path / "one-cell/expected.npy"))
    done = oracle("conform", "one-cell", "--", "cp", "-r", tmp_path / name)
    assert done.returncode == 0, done.stdout + done.stderr
