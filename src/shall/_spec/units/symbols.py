"""The unit symbols that engineers write, and those that they do not agree on.

Pint reads nearly any short word as some unit: `Nm` is a yarn count, `Ns` several newtons, `PS` a
petasiemens. So a short symbol is known only if it stands here. Names in full go to pint.
"""

from __future__ import annotations


def _table(text: str) -> dict[str, str]:
    """Read entries of the form `symbol,symbol=meaning`, or `name` for one that means itself."""
    entries = (entry.partition("=") for entry in text.split())
    return {each: meaning or names for names, _, meaning in entries for each in names.split(",")}


PREFIXES = _table("f=femto p=pico n=nano u,μ=micro m=milli k=kilo M=mega G=giga T=tera")

PREFIXABLE = _table("""
    m=meter g=gram s=second A=ampere K=kelvin mol=mole cd=candela rad=radian Hz=hertz N=newton
    Pa=pascal bar J=joule W=watt C=coulomb V=volt F=farad Ω,ohm,Ohm=ohm S=siemens Wb=weber T=tesla
    H=henry lm=lumen lx=lux Bq=becquerel Gy=gray Sv=sievert l,L=liter eV=electron_volt
    Wh=watt_hour Ah=ampere_hour VA=volt_ampere bit B=byte
""")

PLAIN = _table("""
    cm=centimeter dm=decimeter Å=angstrom in,"=inch ft,feet=foot yd=yard mi=mile nmi=nautical_mile
    thou micron ha=hectare cl,cL=centiliter dl,dL=deciliter hl,hL=hectoliter cc=cubic_centimeter
    t=metric_ton kgs,Kg=kilogram lb,lbs,lbm=pound oz=ounce
    sec,secs=second msec=millisecond usec,μsec=microsecond min,mins=minute h,hr,hrs=hour d=day
    yr=year °,deg,degs=degree arcmin=arcminute arcsec=arcsecond gon=grade sr=steradian
    rev,revs,tr,tour,tours,Umdr=turn rpm,RPM,Rpm,Upm,UpM=revolutions_per_minute
    rps=revolutions_per_second kph,kmh=kilometer_per_hour mph=mile_per_hour kn=knot
    g0,g_0,gn,g_n,gravity=standard_gravity cN=centinewton daN=decanewton kgf,kp=force_kilogram
    gf=force_gram tf=force_metric_ton lbf=force_pound ozf=force_ounce kip hPa=hectopascal
    psi,PSI,psia=psi ksi atm Torr=torr mmHg inHg mmH2O=millimeter_H2O cmH2O inH2O
    cal=calorie kcal=kilocalorie Btu,BTU=Btu hp,HP=horsepower PS,ch,CV=metric_horsepower
    amp,amps=ampere KW=kilowatt KN=kilonewton KHz=kilohertz cP=centipoise cSt=centistokes
    °C,degC=degree_Celsius °F,degF=degree_Fahrenheit °K,degK=kelvin °R,degR=degree_Rankine
    Δ°C,delta_degC=delta_degree_Celsius Δ°F,delta_degF=delta_degree_Fahrenheit ΔK,delta_K=kelvin
    %,pct=percent ‰=permille ppm KiB=kibibyte MiB=mebibyte GiB=gibibyte
""")

COUNTS = frozenset({"cycle", "cycles", "count", "counts", "pcs", "dimensionless"})
"""Bare numbers. To pint a cycle is an angle, which would make a life of 1e6 cycles 6.28e6."""

UNCONVERTED = _table("dB dBA dBC dBm dBW dBV dBi dBc dBFS EUR,€=EUR USD,$=USD GBP,£=GBP CHF px")
"""Each is a dimension of its own: it is passed on as written, and compares only with itself."""

PRODUCTS = _table("""
    Nm=N*m kNm=kN*m MNm=MN*m mNm=mN*m uNm,μNm=uN*m cNm=cN*m daNm=daN*m Nmm=N*mm Ncm=N*cm
    Ns=N*s kNs=kN*s Nms=N*m*s Pas=Pa*s mPas=mPa*s Ws=W*s Vs=V*s As=A*s
    kgm=kg*m kgcm=kg*cm kgmm=kg*mm gcm=g*cm gmm=g*mm
""")
"""Products that are commonly written without a sign. A power belongs to the last factor."""

_GAUGE = ("a pressure above an unstated ambient", "Write it in bar or psi, as the model takes it.")
_TON = ("a metric, a short or a long ton", "Write t, short_ton or long_ton.")
_GALLON = ("a US or an imperial gallon", "Write US_liquid_gallon or imperial_gallon, or use L.")
_MIL = ("a thousandth of an inch, or an angle", "Write thou, mm or mrad.")
_GRAD = ("a degree, or a 400th of a turn", "Write deg, °C or gon.")

AMBIGUOUS = {
    "mil": _MIL,
    "mils": _MIL,
    "G": ("gauss, or standard gravity", "Write g0 for standard gravity, or mT."),
    "Gs": ("gauss, or standard gravities", "Write g0 for standard gravity, or mT."),
    "grad": _GRAD,
    "Grad": _GRAD,
    "ton": _TON,
    "tons": _TON,
    "gal": _GALLON,
    "gallon": _GALLON,
    "gallons": _GALLON,
    "gpm": _GALLON,
    "barg": _GAUGE,
    "psig": _GAUGE,
    "turns": ("an angle, or a count of windings", "Write rev for an angle, no unit for a count."),
    "mt": ("a metre or a tonne", "Write m or t."),
    "'": ("a foot or a minute of arc", "Write ft or arcmin."),
}
"""What else a symbol could mean, and the remedy."""

_FORCE = ("built on a mass or on a force", "Write lbf, ozf or kgf for a force, lbm for a mass.")
_NORMAL = ("in normal cubic metres", "Write it in m^3, as the model takes it.")
_PER_MS = ("in metres and seconds, or per millisecond", "Write m/s or m/s^2; for a rate, use 1/s.")

AMBIGUOUS_UNITS = {
    "t/min": ("turns or tonnes a minute", "Write rpm, or tonne/min."),
    "t/s": ("turns or tonnes a second", "Write rev/s, or tonne/s."),
    "W/mK": ("per metre and kelvin, or per millikelvin", "Write W/(m*K)."),
    "kg/ms": ("per metre and second, or per millisecond", "Write kg/(m*s), or g/us."),
    **dict.fromkeys(("ms^-1", "ms^-2", "kg*ms^-2"), _PER_MS),
    **dict.fromkeys(("N*m^3", "N*m^3/h", "N*m^3/min", "N*m^3/s"), _NORMAL),
    **dict.fromkeys(("lb*ft", "lb*in", "oz*in", "lb*ft/s", "lb/in", "lb/ft"), _FORCE),
    **dict.fromkeys(("lb/in^2", "lb/ft^2", "kg/cm^2", "kg/mm^2", "kg*cm"), _FORCE),
}
"""The same for whole units, in whatever way their factors are written."""

SHORT_FORMS = _table("lbs,pound,pounds=lb ounce,ounces=oz foot,feet=ft inch,inches=in hr=h sec=s")
"""How other spellings are looked up among the ambiguous units."""

SPELLINGS = {
    "U/min": "rpm",
    "u/min": "rpm",
    "r/min": "rpm",
    "tr/mn": "rpm",
    "U/s": "rev/s",
    "r/s": "rev/s",
    "cfm": "ft^3/min",
    "lpm": "L/min",
    "cpm": "cycle/min",
    "dB(A)": "dBA",
    "dB(C)": "dBC",
    "-": "",
    "1": "",
}
"""Whole units whose parts mean something else, or nothing, alone."""
