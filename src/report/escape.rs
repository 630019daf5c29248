//! Users' text, made inert for each place where it is shown.

/// One line, without the characters that would steer a terminal, reverse the text or break an XML parser.
pub(crate) fn line(text: &str) -> String {
    let inert = |letter: char| match letter {
        '\t' | '\n' | '\r' | '\u{2028}' | '\u{2029}' => ' ',
        '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}' | '\u{fffe}' | '\u{ffff}' => '\u{fffd}',
        _ if letter.is_control() => '\u{fffd}',
        _ => letter,
    };
    text.chars().map(inert).collect()
}

/// Text or an attribute's value in HTML or XML. Line breaks are kept.
pub(super) fn markup(text: &str) -> String {
    let escaped = text.lines().map(line).collect::<Vec<_>>().join("\n").replace('&', "&amp;");
    escaped.replace('<', "&lt;").replace('>', "&gt;").replace('"', "&quot;").replace('\'', "&#39;")
}

/// One segment of a link's path.
pub(super) fn link(name: &str) -> String {
    let encode = |byte: u8| match byte {
        b'-' | b'.' | b'_' | b'~' => char::from(byte).to_string(),
        _ if byte.is_ascii_alphanumeric() => char::from(byte).to_string(),
        _ => format!("%{byte:02X}"),
    };
    name.bytes().map(encode).collect()
}

/// Text within a line or a table's cell in Markdown.
pub(super) fn markdown(text: &str) -> String {
    let escape = |letter: char| match letter {
        '<' => "&lt;".to_owned(),
        '>' => "&gt;".to_owned(),
        '&' => "&amp;".to_owned(),
        '\\' | '`' | '*' | '_' | '[' | ']' | '|' | '~' | '#' | '$' | '!' | '@' => format!("\\{letter}"),
        _ => letter.to_string(),
    };
    line(text).chars().map(escape).collect()
}

/// A CSV cell. A spreadsheet would run one that starts like a formula, but not after an apostrophe.
pub(super) fn spreadsheet(text: &str) -> String {
    let text = line(text);
    if text.trim_start().starts_with(['=', '+', '-', '@']) { format!("'{text}") } else { text }
}

/// Text for LaTeX with no packages. A character that it has no glyph for is shown as its code point.
pub(super) fn latex(text: &str) -> String {
    line(text).chars().map(latex_letter).collect()
}

fn latex_letter(letter: char) -> String {
    /// Those that pdfLaTeX composes in its default font encoding.
    const ACCENTED: &str = "ÀÁÂÃÄÅÆÇÈÉÊËÌÍÎÏÑÒÓÔÕÖØÙÚÛÜÝßàáâãäåæçèéêëìíîïñòóôõöøùúûüýÿĂăĆćČčĎďĚěĞğİıŁłŃńŇňŐőŒœŘřŚśŞşŠšŤťŮůŰűŹźŻżŽž–—‘’“”…°";
    const SYMBOLS: &str = r"α\alpha β\beta γ\gamma δ\delta ε\varepsilon ζ\zeta η\eta θ\theta ι\iota κ\kappa λ\lambda
        μ\mu µ\mu ν\nu ξ\xi οo π\pi ρ\rho ς\varsigma σ\sigma τ\tau υ\upsilon φ\varphi χ\chi ψ\psi ω\omega Γ\Gamma
        Δ\Delta ∆\Delta Θ\Theta Λ\Lambda Ξ\Xi Π\Pi Σ\Sigma Υ\Upsilon Φ\Phi Ψ\Psi Ω\Omega ×\times ·\cdot −- ±\pm ≤\le ≥\ge
        ≠\ne ≈\approx ∼\sim ∝\propto ∞\infty →\to ∈\in ∂\partial ∇\nabla √\surd ‖\| ½\frac12 << >> || ⁰^0 ¹^1 ²^2 ³^3 ⁴^4
        ⁵^5 ⁶^6 ⁷^7 ⁸^8 ⁹^9 ⁺^+ ⁻^- ₀_0 ₁_1 ₂_2 ₃_3 ₄_4 ₅_5 ₆_6 ₇_7 ₈_8 ₉_9 ₕ_h";
    match letter {
        '#' | '$' | '%' | '&' | '_' | '{' | '}' => format!("\\{letter}"),
        '\\' => r"\textbackslash{}".into(),
        '^' => r"\textasciicircum{}".into(),
        '~' => r"\textasciitilde{}".into(),
        '"' => r"\texttt{\char34}".into(),
        '`' => r"\textasciigrave{}".into(),
        '\u{a0}' => "~".into(),
        // Braces part ligatures such as "--", and keep `\\` from taking a bracket or star as its own.
        '-' | '[' | ']' | '*' => format!("{{{letter}}}"),
        _ if (letter.is_ascii() && !"<>|".contains(letter)) || ACCENTED.contains(letter) => letter.into(),
        _ => match SYMBOLS.split_whitespace().find_map(|entry| entry.strip_prefix(letter)) {
            Some(symbol) => format!("${symbol}$"),
            None => format!("{{[U+{:04X}]}}", u32::from(letter)),
        },
    }
}
