"""The forms of the providers' layouts that `cases/` does not hold. All values are invented."""

import pytest
from userfile.samples import by_well, days, levels, workbook
from userfile.test_cases import CASES


def case(name):
    return (CASES / name).read_bytes().decode("cp1252")


def tabs(text):
    return text.replace("|", "\t")


def test_usgs_gives_each_site_one_datum_or_its_depths(read):
    file = read(
        tabs("""# USGS
agency_cd|site_no|lev_dt|lev_tm|lev_va|sl_lev_va|sl_datum_cd|lev_status_cd|lev_age_cd|parameter_cd
5s|15s|10d|5d|12s|12s|10s|1s|1s|5s
USGS|01|1950|||99|NAVD88|1|A|62611
USGS|01|1990-01-27|10:30||101|NGVD29|1|A|62610
USGS|01|1990-01-27|10:30||100|NAVD88|1|A|62611
USGS|01|1990-01-27|10:30|10|||1|A|72019
USGS|01|1990-05||11|||1|A|72019
USGS|01|1990-05|||99|NAVD88|1|P|62611
USGS|01|1990-07-01|||||D|A|72019
USGS|02|1990-01-27|10:30|-1|||1|A|72019
USGS|02|1990-02-27|10:30|5|||3|A|72019
""")
    )
    assert (file.wells, levels(file)) == (["01", "02"], [30.48, 30.1752, 0.3048])
    assert file.readings["dry"].sum() == 1


def test_usgs_daily_values(read):
    file = read(
        tabs("""# 72019 Depth to water level, feet below land surface
agency_cd|site_no|datetime|7_00010_00003|7_00010_00003_cd|8_72019_00001|8_72019_00001_cd|9_72019_00003|9_72019_00003_cd
5s|15s|20d|14n|10s|14n|10s|14n|10s
USGS|01|2020-01-13|9.5|A|11|A|10|A
USGS|01|2020-01-14|9.5|A|Eqp|P|Eqp|P
USGS|01|2020-01-15|9.5|A|21|A|20|A:e
""")
    )
    assert (levels(file), file.doubts) == ([-3.048, -6.096], {})


def test_usgs_sites_with_their_own_series_numbers(read):
    block = (
        "#\nagency_cd|site_no|datetime|{0}_72019_00003|{0}_72019_00003_cd\n5s|15s|20d|14n|10s\n"
        "USGS|0{0}|2020-01-13|{0}0|A\n"
    )
    assert by_well(read(tabs(block.format(1) + block.format(2)))) == {"01": [-3.048], "02": [-6.096]}


def test_zrxp_with_several_stations_and_parameters(read):
    block = (
        "#SANR{}|*|SNAMEAm Wald|*|\n#CNAME{}|*|CUNIT{}|*|RINVAL-777.0|*|\n"
        "#LAYOUT(timestamp,value,status,remark)|*|\n"
    )
    text = (
        block.format(1, "Abstich", "cm")
        + '202001131200 250 40 "new pipe"\n202001141200 -777.0\n202001151200 9 120\n'
    )
    text += block.format(1, "Wassertemperatur", "°C") + "202001131200 9.5 40\n"
    text += block.format(2, "GW", "m ü. NN") + "202001131200 41.25 200\n"
    assert by_well(read(text)) == {"1": [-2.5], "2": [41.25]}


def test_wiski_with_two_stations(read):
    first = case("wiski.csv").replace("LocalX", "Longitude:\t4.247\nLatitude:\t51.5\nDatum:\t-2.021\nLocalX")
    second = (
        case("wiski.csv").replace("0001_PBF", "0002_PBF").replace("\t200", "\t120").replace("mNAP", "cmNAP")
    )
    file = read(first + second)
    assert (file.wells, file.positions) == (["0001_PBF", "0002_PBF"], {"0001_PBF": (51.5, 4.247)})
    assert [values[0] for values in by_well(file).values()] == [3.38, 0.0338]
    assert 'marked "120"' in file.understood


def test_a_kiwis_export(read):
    file = read(
        "#station_name;Put 4\n#station_latitude;51.05\n#station_longitude;3.72\n#ts_unitsymbol;cm\n#rows;2\n"
        "#Timestamp;Value;Quality Code;Absolute Value\n"
        "2020-01-13T00:00:00.000+01:00;250;110;\n2020-01-14T00:00:00.000+01:00;251;110;\n"
    )
    assert (levels(file), list(file.positions.values())) == ([2.5, 2.51], [(51.05, 3.72)])


def test_dinoloket_with_three_references(read):
    file = read(
        '"Referentie:","NAP",,\n,,,\n"Locatie","Filternummer","X-coordinaat","Y-coordinaat","Startdatum"\n'
        '"B01","001","155000","463000","01-01-1950"\n,,,\n'
        '"Locatie","Filternummer","Peildatum","Stand (cm t.o.v. MP)","Stand (cm t.o.v. MV)",'
        '"Stand (cm t.o.v NAP)",'
        '"Bijzonderheid","Opmerking","",""\n'
        '"B01","001","01-02-1952","49","64","62","","","",""\n"B01","001","01-03-1952","177","177","-50","D","","",""\n'
    )
    assert (days(file), levels(file)) == (["1952-02-01", "1952-03-01"], [0.62])
    assert file.positions["B01"] == pytest.approx((52.1552, 5.3872), abs=1e-3)


def test_bro_leaves_out_what_it_rejects(read):
    file = read(
        case("bro_gld.csv").replace("goedgekeurd", "afgekeurd", 2).replace("goedgekeurd", "onbeslist", 1)
    )
    assert '"afgekeurd" (2) and "onbeslist" (1)' in file.understood
    assert (file.wells, len(levels(file))) == (["GMW000000000000-1"], 125)


def test_hubeau(read):
    file = read(
        "code_bss;urn_bss;date_mesure;timestamp_mesure;niveau_nappe_eau;mode_obtention;statut;qualification;profondeur_nappe\n"
        "01X/F;u;2020-01-13;1578873600000;84.8;Valeur mesurée;Donnée brute;Non qualifié;7.7\n"
        "01X/F;u;2020-01-14;1578960000000;80.1;Valeur mesurée;Donnée contrôlée niveau 2;Incorrecte;12.4\n"
    )
    assert (by_well(file), file.level_label) == ({"01X/F": [84.8]}, "Level (m NGF)")


def test_waterinfo_with_gaps_other_parameters_and_a_position(read):
    row = "Dorp;{};NAP;0{}-01-2022;00:00:00;;{};{};Gecontroleerd;25831;612093,75;5750138,05\n"
    file = read(
        "MEETPUNT_IDENTIFICATIE;GROOTHEID_OMSCHRIJVING;EENHEID_CODE;HOEDANIGHEID_CODE;WAARNEMINGDATUM;"
        "WAARNEMINGTIJD (MET/CET);LIMIETSYMBOOL;NUMERIEKEWAARDE;KWALITEITSOORDEEL_CODE;STATUSWAARDE;"
        "EPSG;X;Y\n"
        + row.format("Waterhoogte;cm", 2, 43, "Normale waarde")
        + row.format("Waterhoogte;cm", 3, 999999999, "Hiaat waarde")
        + row.format("Temperatuur;oC", 2, 9, "Normale waarde")
    )
    assert (days(file), levels(file)) == (["2022-01-02"], [0.43])
    assert file.positions["Dorp"] == pytest.approx((51.89, 4.63), abs=0.01)


def test_waterweb_without_heights_above_the_datum(read):
    header = case("waterweb.csv").splitlines()[0]
    assert levels(read(f"{header}\nB1;B1A;;;;;;1990-01-27 12:00:00;154;1,54;;;;;;\n")) == [-1.54]


def test_hydromonitor_fills_the_logger_s_gaps_by_hand(read):
    text = (
        case("hydromonitor.csv").replace("12.660;NaN", "NaN;12.650", 1) + "PB01;2;13-01-1990 12:00;9.5;NaN;\n"
    )
    assert {well: values[0] for well, values in by_well(read(text)).items()} == {
        "PB01-1": 12.65,
        "PB01-2": 9.5,
    }


def test_ehyd_with_spaces_and_of_temperatures(read, refusal):
    spaced = read(case("ehyd.csv").replace(";", " "))
    assert by_well(spaced) == by_well(read(case("ehyd.csv")))
    assert spaced.positions["Musterau, Br 1"] == pytest.approx((48, 15), abs=0.002)
    temperatures = (
        case("ehyd.csv").replace("Grundwasserstand", "Grundwassertemperatur").replace("[m ü.A.]\n", "[°C]\n")
    )
    assert "no column of levels" in refusal(temperatures)


def test_a_diver_s_csv_and_its_raw_pressure(read, refusal):
    head = case("diver.mon").partition("[Data]")[0]
    export = (
        "Date/time;{}[cm];Temperature[°C]\n2020/01/13 12:00:00;524,0;9,81\n2020/01/14 12:00:00;;9,81\n"
        "END OF DATA FILE OF DATALOGGER\n"
    )
    assert levels(read(head + export.format("Water head"))) == [5.24]
    assert "--value-column" in refusal(head + export.format("Pressure"))
    assert levels(read(head + export.format("Pressure"), value_column="pressure")) == [5.24]


def test_solinst_s_csv_and_xle(read):
    text = (
        "Serial_number:\n123\nLocation:\nWell 2\nLEVEL\nUNIT: ft\nOffset: 0.000000 ft\nTEMPERATURE\n"
        "UNIT: °C\n"
    )
    assert levels(read(text + "Date,Time,ms,LEVEL,TEMPERATURE\n1/13/2020,01:00:00 pm,0,10.0,9.5\n")) == [
        3.048
    ]
    xle = """<?xml version="1.0" ?>\n<Body_xle>
    <Ch1_data_header>\n<Identification>LEVEL</Identification>\n<Unit>cm</Unit>\n</Ch1_data_header>
    <Data>\n<Log id="1">\n<Date>2020/01/13</Date>
    <Time>13:00:00</Time>\n<ch1>615,5</ch1>\n<ch2>7,9</ch2>\n</Log>
    </Data>\n</Body_xle>"""
    assert levels(read(xle)) == [6.155]


@pytest.mark.parametrize(
    ("name", "separator"), [("ades.txt", "|"), ("hydromonitor.csv", ";"), ("wiski.csv", "\t")]
)
def test_a_layout_is_still_known_in_a_workbook(read, name, separator):
    rows = [line.split(separator) for line in case(name).splitlines()[:30]]
    assert levels(read(workbook(data=rows)))[:5] == levels(read(case(name)))[:5]


@pytest.mark.parametrize(
    "name",
    [
        path.name
        for path in sorted(CASES.iterdir())
        if path.stem in ("usgs", "ehyd", "bro_gld", "diver", "exchange", "wiski")
    ],
)
def test_a_known_layout_still_checks_every_date(refusal, name):
    lines = case(name).splitlines()
    lines[-10] = lines[-10].replace("20", "2o", 2)
    assert f"line {len(lines) - 9} " in refusal("\n".join(lines))
