//! LaTeX's names for accents, signs and styles of type, and those of the HTML that publishers export.

/// Each name, a colon and the combining character.
const ACCENTS: &str =
    "`:\u{300} ':\u{301} ´:\u{301} ^:\u{302} ~:\u{303} =:\u{304} u:\u{306} .:\u{307} \":\u{308} h:\u{309}
    r:\u{30a} H:\u{30b} v:\u{30c} d:\u{323} c:\u{327} k:\u{328} b:\u{331} t:\u{361}";

/// A name may also have `text` in front. Signs that maths has too, such as the Greek letters, are not listed.
const SIGNS: &str = "aa:å AA:Å ae:æ AE:Æ oe:œ OE:Œ o:ø O:Ø l:ł L:Ł i:ı j:ȷ ss:ß SS:ẞ dh:ð DH:Ð dj:đ DJ:Đ ng:ŋ NG:Ŋ th:þ TH:Þ
    endash:– emdash:— hyphen:- minus:− slash:/ backslash:\\ bar:| less:< greater:> underscore:_ dollar:$ percent:%
    ampersand:& numbersign:# braceleft:{ braceright:} lbrace:{ rbrace:} asciitilde:~ asciicircum:^ asciigrave:` asteriskcentered:*
    quotesingle:' quotedbl:\" quoteleft:‘ quoteright:’ lq:‘ rq:’ quotedblleft:“ quotedblright:” quotedblbase:„
    quotesinglbase:‚ quotestraightdblbase:„ quotestraightbase:‚ glqq:„ grqq:“ guillemotleft:« guillemotright:» guillemetleft:«
    guillemetright:» og:«\u{a0} fg:\u{a0}» guilsinglleft:‹ guilsinglright:› dots:… ldots:… ellipsis:… bullet:• periodcentered:·
    dag:† dagger:† ddag:‡ daggerdbl:‡ S:§ section:§ P:¶ paragraph:¶ copyright:© registered:® trademark:™ degree:°
    degres:° celsius:°C pounds:£ sterling:£ euro:€ exclamdown:¡ questiondown:¿ ordfeminine:ª ordmasculine:º no:nº
    numero:№ perthousand:‰ onehalf:½ visiblespace:␣ cprime:ʹ LaTeX:LaTeX TeX:TeX BibTeX:BibTeX";

const ENTITIES: &str = "amp:& lt:< gt:> quot:\" apos:' nbsp:\u{a0} ndash:– mdash:— lsquo:‘ rsquo:’ ldquo:“ rdquo:”";

/// The Typst function for a command with an argument, or for a tag.
const STYLES: &str = "emph:emph textit:emph textsl:emph mkbibemph:emph mkbibitalic:emph textbf:strong mkbibbold:strong
    textsc:smallcaps texttt:raw textsuperscript:super up:super textsubscript:sub underline:underline";
const TAGS: &str =
    "i:emph em:emph italic:emph b:strong strong:strong bold:strong sup:super sub:sub inf:sub scp:smallcaps";
/// For a command that lasts to the end of its group.
const DECLARATIONS: &str = "em:emph it:emph sl:emph itshape:emph slshape:emph bf:strong bfseries:strong sc:smallcaps
    scshape:smallcaps tt:raw ttfamily:raw";

/// These change nothing that matters here, and leave any argument to be printed.
const SILENT: &str = "- / @ ! relax protect unskip ignorespaces xspace allowbreak nobreak rm sf upshape normalfont rmfamily
    sffamily mdseries small footnotesize large text textrm textsf textup textmd textnormal mbox hbox NoCaseChange nocase bsc";
const SPACES: &str = "\\ , ; : space quad qquad enspace thinspace nobreakspace newline linebreak newblock par";

fn look_up(table: &'static str, name: &str) -> Option<&'static str> {
    table.split_ascii_whitespace().find_map(|entry| entry.strip_prefix(name)?.strip_prefix(':'))
}

pub fn accent(name: &str) -> Option<&'static str> {
    look_up(ACCENTS, name)
}

/// What a command with no argument prints.
pub fn sign(name: &str) -> Option<&'static str> {
    let is_among = |names: &str| names.split_ascii_whitespace().any(|other| other == name);
    let blank = if is_among(SILENT) { Some("") } else { (name == " " || is_among(SPACES)).then_some(" ") };
    blank.or_else(|| look_up(SIGNS, name)).or_else(|| look_up(SIGNS, name.strip_prefix("text")?))
}

/// For the text between `&` and `;`.
pub fn entity(name: &str) -> Option<String> {
    let Some(number) = name.trim_start_matches('\\').strip_prefix('#') else {
        return look_up(ENTITIES, name).map(String::from);
    };
    let code = number.strip_prefix(['x', 'X']).map_or(number.parse(), |digits| u32::from_str_radix(digits, 16));
    char::from_u32(code.ok()?).filter(|letter| !letter.is_control()).map(String::from)
}

pub fn style(name: &str) -> Option<&'static str> {
    look_up(STYLES, name)
}

pub fn tag(name: &str) -> Option<&'static str> {
    look_up(TAGS, &name.to_lowercase())
}

pub fn declaration(name: &str) -> Option<&'static str> {
    look_up(DECLARATIONS, name)
}
