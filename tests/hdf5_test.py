"""HDF5 and NetCDF files drawn from their writers' options. Each is read exactly, or refused by name."""

import ctypes
import json
import os
import random
import subprocess
from pathlib import Path

import h5py
import netCDF4
import numpy as np
import pytest

ORACLE = Path(os.environ["NLS_ORACLE"]).absolute()
PASS, FAIL, REFUSED = 0, 1, 2
SEEDS = range(int(os.environ.get("NLS_ORACLE_SEEDS", "150")))
PADDED = np.dtype({"names": ["imag", "real"], "formats": ["<f8", "<f8"], "offsets": [2, 12], "itemsize": 24})
TYPES = ["<c16", ">c16", "<c8", "<f8", ">f4", "<f2", ">i2", "u1", "<i8", "g", "G", PADDED, "native complex"]
# h5py has no call for some of HDF5's options.
HDF5 = ctypes.CDLL(h5py.h5p.__file__)


@pytest.fixture(autouse=True)
def in_scratch(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def oracle(*arguments):
    return subprocess.run([ORACLE, *arguments], capture_output=True, text=True, check=False, timeout=120)


def write_case(shape, source=""):
    np.save("u0.npy", np.arange(shape[1] ** 2).reshape(shape[1:]) / 7 + 1j)
    Path("case.toml").write_text(
        f"format = 1\ngrid = {{ lower = 0, upper = 3, intervals = {shape[1] - 1} }}\n"
        f'time = {{ step = "1/50", steps = {shape[0]} }}\nscheme.weights = ["1/2", 0, "1/2"]\n'
        f'[problem]\ntheta = 0\nkind = "arrays"\ninitial = "u0.npy"\n{source}'
    )


def fingerprint(shape, source):
    """Of a run with this source, at so many bits that every bit of it counts."""
    write_case(shape, f"source = {source}")
    done = oracle("run", "case.toml", "--precision", "192", "--format", "json")
    assert done.returncode == 0, done.stderr
    return json.loads(done.stdout)["fingerprint"]


def assert_read_exactly(file, variable, values):
    np.save("written.npy", np.ascontiguousarray(values))
    source = f'{{ file = "{file}", variable = "{variable}" }}'
    assert fingerprint(values.shape, source) == fingerprint(values.shape, '"written.npy"')


def draw_values(draw, dtype):
    side, count = draw.choice([(3, 5), (4, 4), (6, 7), (9, 3), (3, 700)])
    rng = np.random.default_rng(draw.getrandbits(32))
    real, imaginary = rng.uniform(0, 200, (2, count, side, side))
    if draw.random() < 0.5:  # Repeats give the compressors something to do.
        real, imaginary = real // 90, imaginary // 90
    values = real + 1j * imaginary if np.dtype(dtype).kind == "c" else real
    return values.astype(dtype) / 3 if dtype in ("g", "G") else values.astype(dtype)


def draw_axes(draw, values):
    """The values with their axes in any order and direction, and each axis's name and coordinate."""
    order, signs = draw.sample(range(3), 3), [draw.choice([1, 1, -1]) for _ in range(3)]
    stored = values[:: signs[0], :: signs[1], :: signs[2]].transpose(order)
    return stored, [(["time", "x", "y"][k], np.arange(values.shape[k])[:: signs[k]] / 4) for k in order]


def new_file(draw):
    creation, access = h5py.h5p.create(h5py.h5p.FILE_CREATE), h5py.h5p.create(h5py.h5p.FILE_ACCESS)
    creation.set_userblock(draw.choice([0, 0, 512, 8192]))
    size = draw.choice([8, 8, 8, 4])
    creation.set_sizes(size, size)
    oldest = draw.choice(
        [h5py.h5f.LIBVER_EARLIEST, h5py.h5f.LIBVER_V18, h5py.h5f.LIBVER_V110, h5py.h5f.LIBVER_LATEST]
    )
    access.set_libver_bounds(oldest if size == 8 else h5py.h5f.LIBVER_EARLIEST, h5py.h5f.LIBVER_LATEST)
    return h5py.File(h5py.h5f.create(b"g.h5", fcpl=creation, fapl=access))


def draw_storage(draw, stored):
    properties = h5py.h5p.create(h5py.h5p.DATASET_CREATE)
    options = {"dcpl": properties, "track_order": draw.random() < 0.3, "track_times": draw.random() < 0.3}
    layout = draw.choice(["contiguous", "compact", "early", "plain", "filtered", "filtered", "filtered"])
    if layout == "compact" and stored.nbytes < 60_000:
        properties.set_layout(h5py.h5d.COMPACT)
    if layout in ("contiguous", "compact"):
        return options
    options["chunks"] = tuple(draw.choice([1, length, draw.randint(1, length)]) for length in stored.shape)
    room = draw.choice([[0], [0, 3, 40], [0, 5, None], [0, 0, None]])
    options["maxshape"] = tuple(
        None if (more := draw.choice(room)) is None else n + more for n in stored.shape
    )
    if layout == "early":
        properties.set_alloc_time(h5py.h5d.ALLOC_TIME_EARLY)
    if layout == "filtered":
        is_plain = stored.dtype.kind in "iuf" and stored.dtype.itemsize <= 8
        szip = ["szip"] if is_plain and np.prod(options["chunks"]) >= 8 else []
        options |= {
            "compression": draw.choice(["gzip", "lzf", "lzf", None, *szip]),
            "shuffle": draw.random() < 0.5,
        }
        if stored.dtype.kind in "iu" and options["compression"] != "szip" and draw.random() < 0.5:
            options["scaleoffset"] = 0
        else:
            options["fletcher32"] = draw.random() < 0.4
        if is_plain and draw.random() < 0.2:
            properties.set_filter(h5py.h5z.FILTER_NBIT)
        if draw.random() < 0.2:
            properties.set_chunk(options["chunks"])
            assert HDF5.H5Pset_chunk_opts(ctypes.c_int64(properties.id), 2) >= 0  # Edges are not filtered.
    return options


def add_neighbours(group):
    """Things that are no arrays, or are not read."""
    group["type"] = np.dtype("c16")
    group["type"].attrs.create("julia_type", 1j, dtype=group["type"])
    group["elsewhere"], group["nowhere"] = h5py.ExternalLink("other.h5", "/U"), h5py.SoftLink("/none")
    group["circle"], group["up"], group["title"] = h5py.SoftLink("circle"), h5py.SoftLink("/"), "a run"
    layout = h5py.VirtualLayout((2,), "f8")
    layout[:] = h5py.VirtualSource("other.h5", "U", (2,))
    group.create_virtual_dataset("virtual", layout)


@pytest.mark.parametrize("seed", SEEDS)
def test_a_file_of_h5py_is_read_exactly(seed):
    draw = random.Random(seed)
    dtype = draw.choice(TYPES)
    values = draw_values(draw, "<c16" if dtype in (PADDED, "native complex") else dtype)
    stored, axes = draw_axes(draw, values) if draw.random() < 0.4 else (values, [])
    with new_file(draw) as file:
        group = file.create_group("run", track_order=draw.random() < 0.3)
        for k in range(draw.choice([0, 0, 30])):
            group[f"note {k}"] = k
        if draw.random() < 0.4 and file.id.get_create_plist().get_sizes() == (8, 8):
            add_neighbours(group)
        options, written, stored_type = draw_storage(draw, stored), stored, stored.dtype
        if dtype == PADDED:
            written, stored_type = np.zeros(stored.shape, PADDED), PADDED
            written["real"], written["imag"] = stored.real, stored.imag
        elif dtype == "native complex":
            stored_type = h5py.Datatype(h5py.h5t.COMPLEX_IEEE_F64LE.copy())
        elif draw.random() < 0.2:
            file["types/1"] = stored_type
            stored_type = file["types/1"]
        # The end of the first axis may stay unwritten.
        end = len(stored) - (draw.choice([0, 0, 2]) if stored.dtype.kind in "iuf" else 0)
        if end < len(stored):
            options["fillvalue"] = stored[end:] = 7
        dataset = group.create_dataset("g", stored.shape, stored_type, **options)
        dataset[:end] = written[:end]
        for k in range(draw.choice([0, 0, 20])):
            dataset.attrs[f"remark {k}"] = draw.choice(["text", 1j, [1, 2], True])
        for axis, (name, points) in zip(dataset.dims, axes, strict=False):
            scale = group.create_dataset(draw.choice([name, f"scale {len(group)}"]), data=points)
            is_labelled = draw.random() < 0.5
            scale.make_scale("" if is_labelled else name)
            axis.attach_scale(scale)
            axis.label = name if is_labelled else ""
        file["latest"] = draw.choice([h5py.SoftLink("run"), group])
    assert_read_exactly("g.h5", draw.choice(["run/g", "latest/g"]), values)


@pytest.mark.parametrize("seed", SEEDS[::3])
def test_a_file_of_netcdf4_is_read_exactly(seed):
    draw = random.Random(seed)
    form = draw.choice(
        [
            "NETCDF4",
            "NETCDF4",
            "NETCDF4_CLASSIC",
            "NETCDF3_CLASSIC",
            "NETCDF3_64BIT_OFFSET",
            "NETCDF3_64BIT_DATA",
        ]
    )
    dtype = draw.choice(["f8", "f4", "i2", "i4", *["c16", "c16"] * (form == "NETCDF4")])
    values = draw_values(draw, dtype)
    stored, axes = draw_axes(draw, values)
    with netCDF4.Dataset("g.nc", "w", format=form, auto_complex=dtype == "c16") as file:
        for k, (name, points) in enumerate(axes):
            is_unlimited = draw.random() < 0.4 and (k == 0 or form == "NETCDF4")
            file.createDimension(name, None if is_unlimited else len(points))
            if points[0] > 0 or draw.random() < 0.5:
                file.createVariable(name, draw.choice(["f4", "f8"]), (name,))[:] = points
        options = {} if dtype == "c16" else {"fill_value": draw.choice([None, False, -9])}
        if form.startswith("NETCDF4") and draw.random() < 0.7:
            options |= {
                "zlib": draw.random() < 0.6,
                "shuffle": draw.random() < 0.5,
                "fletcher32": draw.random() < 0.3,
            }
            options["chunksizes"] = [
                draw.choice([1, length, draw.randint(1, length)]) for length in stored.shape
            ]
        file.createVariable("g", dtype, [name for name, _ in axes], **options)[:] = stored
    assert_read_exactly("g.nc", "g", values)


@pytest.fixture
def right():
    write_case((4, 6, 6))
    assert oracle("run", "case.toml", "--out", "right.npy").returncode == 0
    return np.load("right.npy")


def check(file, *flags):
    done = oracle("check", "case.toml", file, *flags)
    assert "damaged" not in done.stderr
    return done.returncode, " ".join((done.stdout + done.stderr).split())


def virtual(file, values):
    layout = h5py.VirtualLayout(values.shape, values.dtype)
    layout[:] = h5py.VirtualSource("other.h5", "U", values.shape)
    file.create_virtual_dataset("U", layout)


def odd_float(file, values):
    odd = h5py.h5t.IEEE_F32LE.copy()
    odd.set_fields(31, 24, 7, 0, 24)
    file.create_dataset("U", data=values.real, dtype=h5py.Datatype(odd))


def short_integer(file, values):
    odd = h5py.h5t.STD_I32LE.copy()
    odd.set_precision(20)
    file.create_dataset("U", data=values.real, dtype=h5py.Datatype(odd))


def shuffled_coordinate(file, values):
    file["U"], file["x"] = values, np.fft.fftshift(np.arange(6.0))
    file["x"].make_scale()
    file["U"].dims[1].attach_scale(file["x"])


def matlab_object(file, _):
    file["U"] = np.arange(6, dtype="u4")
    file["U"].attrs["MATLAB_class"] = np.bytes_("Run")


UNREAD = {
    "not an array of real or complex": matlab_object,
    "virtual dataset": virtual,
    "not IEEE's": odd_float,
    "20 bits in 4 bytes": short_integer,
    "lie in other files": lambda file, U: file.create_dataset("U", data=U, external="values.bin"),
    "link to another file": lambda file, _: file.update(U=h5py.ExternalLink("other.h5", "/U")),
    "leads nowhere": lambda file, _: file.update(U=h5py.SoftLink("/gone")),
    "filter 32008": lambda file, U: file.create_dataset(
        "U", U.shape, U.dtype, compression=32008, allow_unknown_filter=True
    ),
    "is an attribute": lambda file, U: file.attrs.update(U=U),
    "neither rises nor falls": shuffled_coordinate,
}


@pytest.mark.parametrize("cause", UNREAD)
def test_what_is_not_read_is_named_and_keeps_a_reference_from_passing(right, cause):
    with h5py.File("u.h5", "w") as file:
        UNREAD[cause](file, right)
        file["ref"] = right
    code, said = check("u.h5", "--variable", "@U" if "attribute" in cause else "U")
    assert code == REFUSED and cause in said, said
    assert (check("u.h5")[0], check("u.h5", "--variable", "ref")[0]) == (REFUSED, PASS)


def test_an_array_with_two_names_is_no_rival_to_itself(right):
    with h5py.File("u.h5", "w") as file:
        file["runs/7/re"], file["runs/7/im"] = right.real, right.imag
        file["latest"], file["runs/best"] = h5py.SoftLink("/runs/7"), file["runs/7"]
    assert (check("u.h5")[0], check("u.h5", "--variable", "re,im")[0]) == (PASS, PASS)


@pytest.mark.parametrize("labels", ["txy", " xy", "tx ", "t y", "xty", "yxt", "ytx"])
def test_labels_settle_the_order_of_the_axes(right, labels):
    order = ["txy".index(label) if label != " " else k for k, label in enumerate(labels)]
    for levels, expected in ((right, PASS), (right.transpose(0, 2, 1), FAIL)):
        with h5py.File("u.h5", "w") as file:
            file["U"] = levels.transpose(order)
            for axis, label in zip(file["U"].dims, labels, strict=True):
                axis.label = label.strip()
        assert check("u.h5")[0] == expected


def netcdf(levels, form="NETCDF4", attributes=(), **options):
    with netCDF4.Dataset("u.nc", "w", format=form) as file:
        for name, length in zip(("time", "x", "y"), levels.shape, strict=True):
            file.createDimension(name, length)
        for name, part in (("u_re", levels.real), ("u_im", levels.imag)):
            variable = file.createVariable(name, "f8", ("time", "x", "y"), **options)
            variable.setncatts(dict(attributes))
            variable[:] = part
        file.createVariable("after", "f8", ("x",))[:] = 1
    return "u.nc"


@pytest.mark.parametrize("form", ["NETCDF4", "NETCDF3_CLASSIC"])
@pytest.mark.parametrize("marks", [{}, {"fill_value": -99.0}, {"attributes": {"missing_value": 1e20}}])
def test_a_missing_value_is_refused(right, form, marks):
    assert check(netcdf(right, form, **marks))[0] == PASS
    with netCDF4.Dataset("u.nc", "a") as file:
        file["u_im"][3, 1, 2] = np.ma.masked
    code, said = check("u.nc")
    assert code == REFUSED and "level 3: a value is missing" in said, said
    assert check(netcdf(right, form, {"valid_max": 2.0}))[0] == REFUSED


def scale_offset(levels):
    with h5py.File("u.h5", "w") as file:
        file.create_dataset("re", data=levels.real, scaleoffset=9)
        file.create_dataset("im", data=levels.imag, scaleoffset=9)
    return "u.h5"


LOSSY = [
    lambda U: netcdf(U, significant_digits=10),
    lambda U: netcdf(U, significant_digits=10, quantize_mode="GranularBitRound"),
    lambda U: netcdf(U, significant_digits=33, quantize_mode="BitRound"),
    lambda U: netcdf(U, "NETCDF3_CLASSIC", least_significant_digit=9),
    scale_offset,
]


@pytest.mark.parametrize("save", LOSSY)
def test_lossy_storage_is_judged_at_the_precision_that_it_states(right, save):
    wrong = right.copy()
    wrong[2, 3, 4] += 1e-5
    assert (check(save(right))[0], check(save(wrong))[0]) == (PASS, FAIL)


def test_scale_offset_gives_the_values_that_hdf5_gives(right):
    with h5py.File(scale_offset(right[1:])) as file:
        values = file["re"][:]
    assert_read_exactly("u.h5", "re", values)


@pytest.mark.parametrize("form", ["NETCDF4", "NETCDF3_CLASSIC"])
def test_a_truncated_file_is_refused_although_its_levels_are_whole(right, form):
    path = Path(netcdf(right, form))
    path.write_bytes(path.read_bytes()[:-8])
    code, said = check(path)
    assert code == REFUSED and "truncated" in said, said
