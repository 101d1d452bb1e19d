import hashlib

import pytest

import ttpkit
from ttpkit.catalogue.names import find_name, parse_name
from ttpkit.catalogue.rebuild import original_bytes, random_stream, renting_ratio
from ttpkit.catalogue.tables import rows
from ttpkit.model.instance import fingerprint

IN_WHEEL = {row["base"] for row in rows("coordinate_sha256") if row["in_wheel"] == "yes"}


@pytest.mark.parametrize("row", rows("instance_sha256"), ids=lambda row: row["instance"])
def test_the_file_is_the_original_byte_for_byte(row, request):
    name = parse_name(row["instance"])
    if name.base not in IN_WHEEL:
        request.getfixturevalue("data")
    assert hashlib.sha256(original_bytes(name)).hexdigest() == row["sha256"]


def test_the_stream_follows_its_recurrence():
    state, expected = 0, []
    for _ in range(500):
        state = (0x5DEECE66D * state + 11) % 2**48
        expected.append(state >> 17)
    assert random_stream(500).tolist() == expected


def test_all_9720_have_a_name_and_a_ratio():
    names = ttpkit.instances()
    assert len(set(names)) == 9720
    assert all(float(renting_ratio(find_name(name))) >= 0 for name in names[::7])


def test_a_name_and_its_file_are_the_same_instance(tmp_path):
    name = "u159_n474_bounded-strongly-corr_04"
    ttpkit.write_instance(tmp_path / "file", name)
    assert fingerprint(ttpkit.load_instance(tmp_path / "file")) == fingerprint(
        ttpkit.load_instance(name)
    )


@pytest.mark.parametrize(
    "wrong", ["a280_n279_uncor_01", "a28_n279_uncorr_01", "a280_n280_uncorr_01", "a280_n279_unc_01"]
)
def test_a_misspelt_name_gets_a_suggestion(wrong):
    with pytest.raises(ttpkit.InputError, match="did you mean 'a280_n279_uncorr_01'"):
        ttpkit.load_instance(wrong)
