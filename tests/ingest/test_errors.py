from ingest.errors import unknown


def test_a_few_valid_names_are_all_listed():
    assert str(unknown("table", "x", iter("abc"))) == "unknown table 'x'. Valid: a, b, c"


def test_of_thousands_of_valid_names_only_the_nearest_are_listed():
    codes = [f"AAAA{number}" for number in range(3000)] + ["TAEE17"]
    error = unknown("table", "taee71", codes)
    assert "The nearest of the 3001 valid names are: TAEE17, " in str(error)
    assert "os mais parecidos são: TAEE17, " in error.pt
    assert max(len(str(error)), len(error.pt)) < 200
