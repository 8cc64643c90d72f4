"""Unicode properties and case folding as ECMA-262 has them, from the tables of the `regex` package."""

from contextlib import suppress
from functools import cache, lru_cache

import regex

from ...base.errors import InvalidInput
from ...terms.languages.alphabets import Letters
from .characters import every_character, scan


def _names(table: str) -> dict[str, str]:
    """Return a map from each name of an entry to the entry's first name."""
    return {name: entry.split("/")[0] for entry in table.split() for name in entry.split("/")}


_CATEGORIES = _names("""
    L/Letter LC/Cased_Letter Lu/Uppercase_Letter Ll/Lowercase_Letter Lt/Titlecase_Letter Lm/Modifier_Letter
    Lo/Other_Letter M/Mark/Combining_Mark Mn/Nonspacing_Mark Mc/Spacing_Mark Me/Enclosing_Mark N/Number
    Nd/Decimal_Number/digit Nl/Letter_Number No/Other_Number P/Punctuation/punct Pc/Connector_Punctuation
    Pd/Dash_Punctuation Ps/Open_Punctuation Pe/Close_Punctuation Pi/Initial_Punctuation Pf/Final_Punctuation
    Po/Other_Punctuation S/Symbol Sm/Math_Symbol Sc/Currency_Symbol Sk/Modifier_Symbol So/Other_Symbol
    Z/Separator Zs/Space_Separator Zl/Line_Separator Zp/Paragraph_Separator C/Other Cc/Control/cntrl
    Cf/Format Cs/Surrogate Co/Private_Use Cn/Unassigned
""")
_BINARY = _names("""
    ASCII ASCII_Hex_Digit/AHex Alphabetic/Alpha Any Assigned Bidi_Control/Bidi_C Bidi_Mirrored/Bidi_M
    Case_Ignorable/CI Cased Changes_When_Casefolded/CWCF Changes_When_Casemapped/CWCM
    Changes_When_Lowercased/CWL Changes_When_NFKC_Casefolded/CWKCF Changes_When_Titlecased/CWT
    Changes_When_Uppercased/CWU Dash Default_Ignorable_Code_Point/DI Deprecated/Dep Diacritic/Dia Emoji
    Emoji_Component/EComp Emoji_Modifier/EMod Emoji_Modifier_Base/EBase Emoji_Presentation/EPres
    Extended_Pictographic/ExtPict Extender/Ext Grapheme_Base/Gr_Base Grapheme_Extend/Gr_Ext Hex_Digit/Hex
    IDS_Binary_Operator/IDSB IDS_Trinary_Operator/IDST ID_Continue/IDC ID_Start/IDS Ideographic/Ideo
    Join_Control/Join_C Logical_Order_Exception/LOE Lowercase/Lower Math Noncharacter_Code_Point/NChar
    Pattern_Syntax/Pat_Syn Pattern_White_Space/Pat_WS Quotation_Mark/QMark Radical Regional_Indicator/RI
    Sentence_Terminal/STerm Soft_Dotted/SD Terminal_Punctuation/Term Unified_Ideograph/UIdeo Uppercase/Upper
    Variation_Selector/VS White_Space/WSpace/space XID_Continue/XIDC XID_Start/XIDS
""")
_SCRIPTS = _names("sc/Script scx/Script_Extensions")
_COMPOUND_SCRIPTS = {
    name.replace("_", "").lower(): name
    for name in _names("""
        Anatolian_Hieroglyphs Bassa_Vah Beria_Erfe Canadian_Aboriginal Caucasian_Albanian Cypro_Minoan
        Dives_Akuru Egyptian_Hieroglyphs Gunjala_Gondi Gurung_Khema Hanifi_Rohingya Imperial_Aramaic
        Inscriptional_Pahlavi Inscriptional_Parthian Kayah_Li Khitan_Small_Script Kirat_Rai Linear_A Linear_B
        Masaram_Gondi Meetei_Mayek Mende_Kikakui Meroitic_Cursive Meroitic_Hieroglyphs Nag_Mundari New_Tai_Lue
        Nyiakeng_Puachue_Hmong Ol_Chiki Ol_Onal Old_Hungarian Old_Italic Old_North_Arabian Old_Permic
        Old_Persian Old_Sogdian Old_South_Arabian Old_Turkic Old_Uyghur Pahawh_Hmong Pau_Cin_Hau Phags_Pa
        Proto_Cuneiform Psalter_Pahlavi SignWriting Sora_Sompeng Syloti_Nagri Tai_Le Tai_Tham Tai_Viet Tai_Yo
        Tolong_Siki Tulu_Tigalari Warang_Citi Zanabazar_Square
    """)
}
_TURKIC = Letters.of("İı")  # `regex` folds these with "i" and "I", which simple case folding does not


def property_class(text: str) -> Letters:
    """Return the class of `\\p{text}`. An error's message is to follow the escape and its place."""
    name, equals, value = text.partition("=")
    category = value if equals and name in ("gc", "General_Category") else text
    if category in _CATEGORIES:
        return _lookup(f"gc={_CATEGORIES[category]}")
    if text in _BINARY:
        with suppress(regex.error):
            return _lookup(_BINARY[text])
        raise InvalidInput("is a property for which there is no table here")
    if name in _SCRIPTS and _is_script(value):
        return _lookup(f"{_SCRIPTS[name]}={value}")
    bare = (value or name).removeprefix("Is")
    spelled = [known for known in (*_CATEGORIES, *_BINARY) if known.lower() == bare.lower()]
    spelled += [strict_spelling(f"Script={bare}")] if _is_script(bare.title()) else []
    hint = f"; write \\p{{{spelled[0]}}}" if spelled else ""
    raise InvalidInput(f"names no general category, script or binary property of ECMA-262{hint}")


def strict_spelling(text: str) -> str:
    """Return the `text` that JavaScript needs in `\\p{text}`. It minds case and `_` in a script's name."""
    name, _, value = text.partition("=")
    if name not in _SCRIPTS:
        return text
    loose = value.replace("_", "").lower()
    if loose in ("hrkt", "katakanaorhiragana"):
        return f"{name}=Katakana"
    return f"{name}={_COMPOUND_SCRIPTS.get(loose, loose.title())}"


def _is_script(name: str) -> bool:
    with suppress(regex.error):
        return bool(regex.fullmatch("[A-Z][a-z][A-Za-z_]*|SignWriting|NKo", name) and _lookup(f"sc={name}"))
    return False


@cache
def _lookup(name: str) -> Letters:
    return scan(regex.compile(rf"\p{{{name}}}+"))


@lru_cache(maxsize=4096)
def in_any_case(letters: Letters) -> Letters:
    """Return the class with every character that has the simple case folding of one of its own."""
    cased, text = _cased()
    if not (ranges := (letters & cased).ranges):
        return letters
    members = "".join(rf"\U{low:08x}-\U{high:08x}" for low, high in ranges)
    return letters | Letters.of("".join(regex.findall(f"(?iV0)[{members}]", text)))


@cache
def _cased() -> tuple[Letters, str]:
    cased = (_lookup("Changes_When_Casemapped") | _lookup("Changes_When_Casefolded")) - _TURKIC
    return cased, "".join(every_character()[low : high + 1] for low, high in cased.ranges)
