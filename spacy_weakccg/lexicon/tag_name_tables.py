"""What dictionaries call the parts of speech. The tables are model-written.

Names are in lower case, with `_` for any space or punctuation within one.
"""


def _by_name(**names: str) -> dict[str, str]:
    return {name: upos for upos, listed in names.items() for name in listed.split()}


_ENGLISH = _by_name(
    ADJ="adjective adj adjs adjectival_noun adjectival_verb",
    ADP="adposition adp preposition prep postposition postp post circumposition case_marker",
    ADV="adverb adv advb",
    AUX="auxiliary aux copula cop",
    CCONJ="conjunction conj cnj cconj coordinator connective conn",
    DET="determiner det article art",
    INTJ="interjection interj intj inter exclamation excl exclam",
    NOUN="noun n substantive subst sb nn classifier clf",
    NUM="numeral num",
    PART="particle ptcl prt pcl ptc",
    PRON="pronoun pron pro",
    PROPN="propn prop_n proper_name personal_name place_name toponym surname",
    PUNCT="punctuation punct punc",
    SCONJ="sconj subordinator complementizer complementiser relativizer relativiser",
    SYM="symbol sym",
    VERB="verb v vb vt vi vtr vintr vitr vr vrefl vti vit vd",
)
#: Toolbox's MDF, and FieldWorks' catalogue of categories.
_FIELDWORK = _by_name(
    ADV="advlizer proadv pro_adv pro_adverb",
    ADJ="proadj pro_adj pro_adjective ordnum",
    AUX="preverb tam",
    CCONJ="coordconn correlconn",
    DET="indfart defart",
    NOUN="nom nominal_noun vn nclf",
    NUM="cardnum multipnum distrnum partnum",
    PART="verbprt nomprt existmrkr",
    PRON="pro_form proform indfpro posspro relpro reflpro recppro emphpro interrogpro",
    PROPN="nprop npr",
    SCONJ="subordconn adverbializer",
)
_APERTIUM = _by_name(
    ADV="preadv",
    AUX="vbser vbhaver vbmod vaux vbdo",
    CCONJ="cnjcoo",
    DET="predet detnt",
    INTJ="ij",
    PART="vpart",
    PRON="prn prpers",
    PUNCT="sent cm lpar rpar lquest rquest lquot rquot quot apos guio",
    SCONJ="cnjsub cnjadv",
    VERB="vblex",
)
_GIELLA_AND_HUNSPELL = _by_name(
    ADP="po", CCONJ="cjco", PART="pcle", PUNCT="clb", SCONJ="cs", VERB="vrb"
)
#: Those of UniMorph, and of Wiktionary as kaikki.org has it, that are not plain English.
_UNIMORPH_AND_WIKTIONARY = _by_name(
    ADJ="adj_noun adj_verb",
    ADP="circumpos ambiposition",
    ADV="adv_phrase prep_phrase prepositional_phrase",
    DET="adnominal",
    NOUN="counter",
    VERB="converb",
)
_PENN = _by_name(
    ADJ="jj jjr jjs",
    ADV="rb rbr rbs wrb",
    AUX="md",
    CCONJ="cc",
    DET="dt pdt wdt",
    INTJ="uh",
    NOUN="nns",
    NUM="cd",
    PRON="wp",
    PROPN="nnp nnps",
    PUNCT="lrb rrb lsb rsb lcb rcb hyph nfp",
    VERB="vbd vbg vbn vbp vbz",
    X="fw",
)
_FRENCH = _by_name(
    ADJ="adjectif",
    ADP="préposition prép",
    ADV="adverbe",
    AUX="auxiliaire",
    CCONJ="conjonction",
    DET="déterminant dét",
    NOUN="substantif nm nf nmf npl",
    NUM="numéral nombre_cardinal",
    PART="particule",
    PRON="pronom",
    VERB="verbe",
)
_SPANISH_AND_PORTUGUESE = _by_name(
    ADJ="adjetivo adjectivo",
    ADP="preposición preposição posposición posposição",
    ADV="adverbio advérbio",
    AUX="auxiliar",
    CCONJ="conjunción conjunção",
    DET="determinante artículo artigo",
    INTJ="interjección interjeição",
    NOUN="sustantivo substantivo sust nombre nome sm sf",
    NUM="número",
    PART="partícula",
    PRON="pronombre pronome",
    VERB="verbo",
)
_GERMAN = _by_name(
    ADJ="adjektiv eigenschaftswort",
    ADP="präposition präp",
    ADV="umstandswort",
    AUX="hilfsverb modalverb",
    CCONJ="konjunktion konj bindewort",
    DET="artikel",
    INTJ="interjektion",
    NOUN="substantiv nomen hauptwort",
    NUM="numerale zahlwort",
    PART="partikel",
    PRON="pronomen fürwort personalpronomen relativpronomen",
    PROPN="eigenname",
    SCONJ="subjunktion",
    VERB="zeitwort",
)
_INDONESIAN = _by_name(
    ADJ="adjektiva kata_sifat",
    ADP="preposisi kata_depan",
    ADV="adverbia kata_keterangan",
    AUX="kata_bantu kata_kerja_bantu",
    CCONJ="konjungsi kata_sambung kata_hubung kata_penghubung",
    DET="artikula kata_sandang kata_tunjuk",
    INTJ="interjeksi kata_seru",
    NOUN="nomina kata_benda",
    NUM="numeralia kata_bilangan",
    PRON="pronomina kata_ganti kata_tanya",
    PROPN="nama_diri",
    VERB="verba kata_kerja",
)
_RUSSIAN = _by_name(
    ADJ="прилагательное прил",
    ADP="предлог предл послелог",
    ADV="наречие нареч нар",
    CCONJ="союз",
    INTJ="междометие межд междом",
    NOUN="существительное сущ",
    NUM="числительное числ",
    PART="частица част",
    PRON="местоимение мест местоим",
    PROPN="имя_собственное",
    VERB="глагол гл глаг причастие прич деепричастие деепр",
)
#: Names of a part of speech.
NAMES = {
    **_ENGLISH,
    **_FIELDWORK,
    **_APERTIUM,
    **_GIELLA_AND_HUNSPELL,
    **_UNIMORPH_AND_WIKTIONARY,
    **_PENN,
    **_FRENCH,
    **_SPANISH_AND_PORTUGUESE,
    **_GERMAN,
    **_INDONESIAN,
    **_RUSSIAN,
}

#: Words that decide only where none of `NAMES` stands beside them, as in "demonstrative pronoun".
QUALIFIERS = _by_name(
    ADJ="ordinal ord",
    ADV="adverbial ideophone ideo idph intensifier",
    AUX="modal",
    DET="demonstrative dem quantifier quant possessive poss",
    INTJ="onomatopoeia onom greeting",
    NOUN="nominal",
    NUM="number cardinal card",
    PART="negation negator negative neg marker clitic enclitic proclitic focus foc",
    PRON="interrogative interrog question_word wh relative rel reflexive pers",
    PROPN="name",
    SCONJ="comp",
    VERB="transitive intransitive ditransitive tr intr participle ptcp gerund infinitive",
    X="phrase idiom proverb abbreviation abbrev abbr contraction character letter foreign other",
)

#: Too short or too common to mean anything within a longer name.
ALONE = _by_name(
    ADJ="a",
    ADP="pr pp p",
    NOUN="s m f mf s_m s_f m_pl f_pl",
    PART="part gen",
    PRON="prp",
    PROPN="np pn",
    X="x",
)

#: A bound form is no word, whatever it attaches to.
AFFIXES = frozenset(_by_name(X="affix prefix suffix infix interfix circumfix pfx sfx suff pref"))

#: What turns a part of speech into another, as "proper" does to "noun".
REFINEMENTS = {
    "DET": _by_name(ADJ="ord ordinal"),
    "NOUN": _by_name(PROPN="proper prop propre propio próprio propn pn собственное"),
    "VERB": _by_name(
        AUX="auxiliary aux modal copula copular copulative cop auxiliaire auxiliar вспомогательный"
    ),
    "CCONJ": _by_name(
        SCONJ="subordinating subordinate subordinative subord sub subordination subordinante "
        "subordinativa unterordnende подчинительный"
    ),
    "ADJ": _by_name(
        DET="demonstrative dem possessive poss démonstratif possessif demostrativo posesivo",
        NUM="numeral num numéral cardinal",
    ),
    "NUM": _by_name(ADJ="ordinal ord"),
}

#: Tags that only the Penn Treebank's set and its kin have.
PENN_SIGNS = frozenset({*_PENN, "nn", "vb"} - {"lrb", "rrb", "lsb", "rsb", "lcb", "rcb"})
#: What these mean in that set, and nowhere else. `PP` is its older name for `PRP`.
IN_PENN = _by_name(ADP="in rp", PART="to pos", PRON="pp prp ex", PROPN="nps", X="ls add gw afx")
APERTIUM_SIGNS = frozenset(_APERTIUM)
#: A name that is read otherwise where the set has another name for its usual meaning.
SECOND_MEANINGS = {"pr": "PRON", "pp": "VERB", "p": "PART", "part": "VERB", "pn": "PRON"}
