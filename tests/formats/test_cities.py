import pytest

from ttpkit.errors import InputError
from ttpkit.formats.tsplib import read_cities

CITIES = [[1200, 3400], [2210, 150.5], [40, 980]]
NAMED = "Depot,1200,3400\nOld Mill,2210,150.5\nHarbour,40,980\n"
NUMBERED = "1 1200 3400\n2 2210 150.5\n3 40 980\n"


@pytest.mark.parametrize(
    "text",
    [
        f"Delivery points,,\n,,\nname,x,y\n{NAMED}",
        f"name,x,y\n{NAMED},,\n,,\n",
        NAMED,
        f"name,x,y\n{NAMED}Total,3450,4530.5\n",
        "Stops of 2024\nid;Y (m);X (m)\n3;980;40\n1;3.400;1.200\n2;150,5;2.210\n",
        ",0,1\n0,1200,3400\n1,2210,150.5\n2,40,980\n",
        "# y x\n3400 1200 # depot\n150.5  2210\n980   40\n",
        "| x | y |\n|--|--|\n| 1200 | 3400 |\n| 2210 | 150.5 |\n| 40 | 980 |\n",
        "lat,lon,x,y\n1,2,1200,3400\n1,2,2210,150.5\n1,2,40,980\n",
        f"name,x,y\n,[m],[m]\n{NAMED}",
        f"Dimension,x,y\n{NAMED.replace('Depot', 'Total')}",
        "east,north,demand\n1200,3400,5\n2210,150.5,6\n40,980,7\n",
        "|day|stops|\n|-|-|\n|1|3|\n\n| x | y |\n|-|-|\n|1200|3400|\n|2210|150.5|\n|40|980|\n",
        f"NAME: a\nDIMENSION: 3\n{NUMBERED}EOF\n",
        f"FIXED_EDGES_SECTION\n1 2\n-1\nNODE_COORD_SECTION\n{NUMBERED}DEMAND_SECTION\n1 5\n",
    ],
)
def test_cities_are_read_however_they_are_written(tmp_path, text):
    (path := tmp_path / "cities.txt").write_text(text)
    assert read_cities(path)[0].tolist() == CITIES


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (f"city,latitude,longitude\n{NAMED}", "latitudes and longitudes"),
        (f"Stops,,\nname,stopLng,stopLat\n{NAMED}", "latitudes and longitudes"),
        (f"# id lat lon\n{NUMBERED}", "latitudes and longitudes"),
        (f"NODE_COORD_SECTION (id, lat, lon)\n{NUMBERED}", "latitudes and longitudes"),
        (f"EDGE_WEIGHT_TYPE: GEO\nNODE_COORD_SECTION\n{NUMBERED}", "GEO is not supported"),
        (f"EDGE_WEIGHT_TYPE: ATT\nNODE_COORD_SECTION\n{NUMBERED}", "ATT is not supported"),
        ("EDGE_WEIGHT_TYPE: EXPLICIT\nEDGE_WEIGHT_SECTION\n1 2 3\n", "EXPLICIT is not supported"),
        (f"name,X (longitude),Y (latitude)\n{NAMED}", "latitudes and longitudes"),
        (f"name,x [deg],y [deg]\n{NAMED}", "latitudes and longitudes"),
        (f"ciudad,latitud,longitud\n{NAMED}", "latitudes and longitudes"),
        ("1200 3400 5\n2210 150 6\n40 980 7\n", "which of its three columns"),
        ("id,x\n1,1200\n2,2210\n", "give columns x and y"),
        (f"name,x,y\nMarket,?,?\n{NAMED}", "line 2"),
        ("|a|b|\n|-|-|\n|1|3|\n\n|a|b|\n|-|-|\n|5|6|\n", "several of its tables"),
        (f"DIMENSION: 4\n{NUMBERED}", "DIMENSION is 4"),
        ("x y z\n0 0 3\n300 0 1\n", "no z"),
        (f"name,x,y\n{NAMED}Market,,\n", "line 5"),
        (f"name,x,y\n{NAMED}Market,1,200,300\n", "line 5: expected 3 columns"),
        ("x;y\n1.200;3.400\n40;980\n", "'1.200' is ambiguous"),
    ],
)
def test_cities_that_would_give_wrong_distances_are_refused(tmp_path, text, cause):
    (path := tmp_path / "cities.txt").write_text(text)
    with pytest.raises(InputError, match=cause):
        read_cities(path)
