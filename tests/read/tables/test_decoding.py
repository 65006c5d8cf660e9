import pytest

from zonal_gis.read.tables.decoding import decode, encoding_of, is_guess

WESTERN = "stop,name\n1,Praça São João\n2,Müllerstraße\n3,Église\n"


@pytest.mark.parametrize(
    ("text", "encoding"),
    [
        *[(WESTERN, name) for name in ("utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32")],
        *[(WESTERN, name) for name in ("cp1252", "mac_roman", "cp850")],
        ("stop,name\n1,Plac Wolności\n2,Dworzec Główny\n", "cp1250"),
        ("stop,name\n1,東町ターミナル\n2,中央駅前\n3,市役所北口\n4,みなと公園\n", "cp932"),
        ("stop,name\n1,Центральный вокзал\n2,Улица Садовая\n3,Площадь мира\n", "cp1251"),
    ],
)
def test_text_comes_back_as_it_was_written(text, encoding):
    found, name = decode(text.encode(encoding))
    assert found == text
    assert is_guess(name) != encoding.startswith("utf")


def test_a_sample_cut_inside_a_character_is_still_utf8():
    assert encoding_of("é,é".encode()[:-1]) == "utf-8"
