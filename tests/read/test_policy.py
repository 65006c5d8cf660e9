import pytest

from zonal_gis.errors import InputError
from zonal_gis.model.policy import Policy, Rail, ServicePlan, Terminal, Vehicle
from zonal_gis.read.policy import read_policy
from zonal_gis.write.policy import policy_toml

FULL = Policy(
    capacity=61.25,
    headways=(5, 7.5),
    acceleration=1e12,
    distance_unit="mi",
    vehicles=(Vehicle(name='40" \\ é\n\x7f🚌', available=3), Vehicle(name="long", capacity=90)),
    rail=Rail(station="007"),
    terminals=(Terminal(name="Old Square", stop="1", nonstop_minutes={"a.b c": 12.5}),),
    service_plans=(ServicePlan(name="1"), ServicePlan(name="2", express={"Old Square": "5"})),
)


@pytest.fixture
def read(tmp_path):
    def read(text, encoding="utf-8"):
        (tmp_path / "rules.toml").write_bytes(text.encode(encoding))
        return read_policy(tmp_path / "rules.toml")

    return read


@pytest.mark.parametrize("policy", [Policy(), FULL])
@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_a_written_policy_reads_back(read, policy, encoding):
    assert read(policy_toml(policy), encoding) == policy


def test_every_key_is_optional_and_a_stop_id_needs_no_quotation_marks(read):
    assert read("") == Policy()
    assert read("[rail]\r\nstation = 12") == Policy(rail=Rail(station="12"))


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("capcity = 50", 'rules.toml: "capcity" is not a key of the policy. Did you mean capacity'),
        ("zzz = 1", "Its keys are capacity, headways"),
        ('[[vehicles]]\nname = "a"\navailible = 1', "Did you mean available"),
        ('[[vehicles]]\nname = "a"\nwait_factor = 1', "Move it above"),
        ("[[vehicles]]\ncapacity = 1", "vehicles has no name"),
        ('[vehicles]\nname = "a"', r"\[\[vehicles\]\]"),
        ("rail = 3", r"\[rail\]"),
        ("capacity = -5", "capacity cannot be -5"),
        ("capacity = nan", "capacity cannot be nan"),
        ("capacity = true", "capacity cannot be True"),
        ("capacity = 1" + "0" * 400, "capacity cannot be 1000"),
        ('capacity = "50"', "without quotation marks"),
        ("headways = 10", "a list in square brackets"),
        ("\nlayover_share = 0,1", 'line 2.*"layover_share = 0,1"'),
    ],
    ids=range(14),
)
def test_faults(read, text, message):
    with pytest.raises(InputError, match=message) as caught:
        read(text)
    assert caught.value.option == "policy"
