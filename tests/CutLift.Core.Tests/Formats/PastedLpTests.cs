using System.Text;
using CutLift.Formats;
using CutLift.Modeling;

namespace CutLift.Tests.Formats;

/// <summary>LP text as it is typed from a formula or pasted from a document.</summary>
public class PastedLpTests
{
    [Fact]
    public void An_en_dash_before_a_name_is_a_minus() => Assert.Equal(11, Enumeration.Optimum(Files.Read("lp", """
        Maximize
         value: 9 dam + 6 road + 5 mast + 2 survey
        Subject To
         budget: 4 dam + 3 road + 2 mast + 3 survey <= 7
         first: –dam + survey >= 0
        Binaries
         dam road mast survey
        End
        """)));

    [Fact]
    public void A_multiplication_sign_after_a_coefficient_is_a_star() => Assert.Equal(
        13,
        Enumeration.Optimum(Files.Read("lp", "max\n 8 a + 7 b + 5 c\nst\n 5×a + 4×b + 3×c <= 8\nbin\n a b c\nend")));

    [Theory]
    [InlineData("a–b >= –1", "a - b >= -1")]
    [InlineData("‐a ‑ 2‒b —3 v ―a﹣b－v >= 0", "-a - 2 - b - 3 v - a - b - v >= 0")]
    [InlineData("a–slack = 0", "a - slack = 0")]
    [InlineData("5·a + 4 ⋅ b + 3∙v + 2∗a ≤ 8", "5 a + 4 b + 3 v + 2 a <= 8")]
    [InlineData("[ a×b + 2 a·v ]≥1", "[ a * b + 2 a * v ] >= 1")]
    [InlineData("–∞⩽a＋b≦2", "-inf <= a + b <= 2")]
    [InlineData("2\u202Fa\u2009+\u3000b\u2003=\u00A01", "2 a + b = 1")]
    [InlineData("a\u200E + \u2060b\u00AD + 2\u2062v\u200D\u200B = 1", "a + b + 2 v = 1")]
    [InlineData("a >= 0\nbounds\n –1≤a≤2\n b≥–3\n v ≤ ∞", "a >= 0\nbounds\n -1<=a<=2\n b>=-3")]
    public void Typeset_operators_and_spaces_are_read_as_plain_ones(string pasted, string plain) =>
        Assert.Equal(Files.Show(Files.Read("lp", WithRow(plain))), Files.Show(Files.Read("lp", WithRow(pasted))));

    [Theory]
    [InlineData("11 a + 1.645 sqrt(v) <= 29", "'sqrt(v)' calls a function")]
    [InlineData("SQRT(2) + a <= 1", "calls a function")]
    [InlineData("sqrt(a + b) <= 1", "calls a function")]
    [InlineData("Sqrt[v] <= 1", "calls a function")]
    [InlineData("max(a,b) <= 1", "calls a function")]
    [InlineData("risk(2a+b^2) <= 1", "calls a function")]
    [InlineData("sqrt（v） <= 1", "typeset number or formula")]
    [InlineData("2(a+b) <= 1", "multiply them out")]
    [InlineData("|a| <= 1", "absolute value")]
    [InlineData("a/2 + b <= 1", "quotient")]
    [InlineData("a + ... + v <= 1", "write them all")]
    [InlineData("a + … + v <= 1", "write out every term")]
    [InlineData("25 a² + 4 b² - v² <= 0", "'a²' holds a sign that LP does not have; write a square as [ x ^ 2 ]")]
    [InlineData("aˆ2 <= 1", "write a square")]
    [InlineData("10³a <= 1", "'³'")]
    [InlineData("2√v <= 1", "write a root")]
    [InlineData("a÷2 <= 1", "decimal coefficient")]
    [InlineData("a ÷ 2 <= 1", "decimal coefficient")]
    [InlineData("½a <= 1", "decimal coefficient")]
    [InlineData("a ≠ 1", "'≠'")]
    [InlineData("a±b <= 1", "'±'")]
    [InlineData("５a <= 1", "typeset number")]
    [InlineData("1e–3 a <= 1", "exponent")]
    [InlineData("𝑎 + b <= 1", "only looks like the variable 'a'")]
    [InlineData("\u0430 + b <= 1", "only looks like the variable 'a'")]
    [InlineData("profit + proﬁt <= 1", "only looks like the variable 'profit'")]
    [InlineData("Nord–Süd <= 1", "declare the whole name")]
    [InlineData("kW·h <= 1", "declare the whole name")]
    public void A_formula_is_refused_with_its_line_and_a_hint(string row, string hint) =>
        Files.AssertRefused("lp", WithRow(row), 4, hint);

    [Theory]
    [InlineData("area_m²")]
    [InlineData("sqrt(v)")]
    [InlineData("a–b")]
    [InlineData("kW·h")]
    [InlineData("beam_2×4")]
    [InlineData("age≥65")]
    [InlineData("a/b")]
    public void A_declared_name_stays_a_name(string name)
    {
        string[] bounds = [$"bounds\n {name} <= 4", $"bounds\n 1<={name}<=4", $"bounds\n {name} free"];
        foreach (string declaration in bounds.Concat([$"bin\n b {name}", $"gen {name}"]))
        {
            Model model = Files.Read("lp", WithRow($"–2×{name}–v ≤ 3\r\n{declaration}"));
            Assert.Equal($"r: -1 v -2 {name} in ..3", Files.ShowRows(model));
        }
    }

    [Theory]
    [InlineData("x(1)", "x(1,2)", "flow(a_b)", "max(1)", "x[a]", "exp[1]")]
    [InlineData("x(a)", "x(c)", "ship(a,Rome)", "x(Köln–Bonn)", "x[m²]", "cost/unit")]
    [InlineData("größe", "цена", "価格", "x₁", "A→B", "l’eau", "می\u200Cرود")]
    public void An_ordinary_name_needs_no_declaration(params string[] names) => Assert.Equal(
        ["a", "b", "v", .. names],
        Files.Read("lp", WithRow($"{string.Join(" + ", names)} <= 1")).Variables.Select(x => x.Name));

    [Fact]
    public void Looking_ahead_for_declarations_keeps_the_lines_of_a_long_packed_file()
    {
        string text = WithRow($"a–b <= 1{string.Concat(Enumerable.Repeat("\r\n a + b <= 1", 20_000))}\r\n a² <= 1");
        byte[] packed = Files.Gzip(Encoding.UTF8.GetBytes(text));
        Assert.Equal(20_005, Assert.Throws<InputException>(() => Files.Read("lp", packed)).Line);
    }

    [Fact]
    public void A_variable_named_like_a_section_declares_nothing() =>
        Files.AssertRefused("lp", WithRow("a–b +\n  bin\n + a–b <= 1"), 4, "type '–' as '-'");

    [Fact]
    public void Windows_1252_has_dashes_and_multiplication_signs_too()
    {
        byte[] bytes = CodePagesEncodingProvider.Instance.GetEncoding(1252)!.GetBytes(WithRow("5×a –2·b <= 1"));
        Assert.Equal("r: 5 a -2 b in ..1", Files.ShowRows(Files.Read("lp", bytes)));
    }

    [Fact]
    public void Names_that_our_writer_once_left_undeclared_stay_names()
    {
        const string Written = "Minimize\n obj: + 1 v + 0 sqrt(v) + 0 f(v) + 2 aˆ2\nSubject To\n"
            + " r: + 1 sqrt(v) - 1 f(v) >= 1\nEnd\n";
        Assert.Equal(["v", "sqrt(v)", "f(v)", "aˆ2"], Files.Read("lp", Written).Variables.Select(x => x.Name));
        Files.AssertRefused("lp", Written.Replace(">=", "+ 2 abs(v) >=", StringComparison.Ordinal), 2, "function");
    }

    [Fact]
    public void Written_names_are_read_back_even_after_the_file_is_edited() => Seeded.ForAll(200, random =>
    {
        string[] pieces = ["v", "v", "sqrt", "f", "(", ")", "(v)", "[", "²", "ˆ", "–", "×", "５", "ｖ", "/", ".", "1"];
        var model = new Model();
        foreach (string name in Enumerable.Range(0, 8)
            .Select(_ => string.Concat(random.GetItems(pieces, random.Next(1, 4)))).Distinct())
        {
            model.AddVariable(name, integral: false, 0, double.PositiveInfinity);
        }

        using var text = new StringWriter();
        LpWriter.Write(model, text);
        Model back = Files.Read("lp", text.ToString().Replace("obj:", "cost:", StringComparison.Ordinal));
        Assert.Equal(model.Variables.Count, back.Variables.Count);
        Assert.All(back.Variables, x => Assert.Equal((0, double.PositiveInfinity), (x.Lower, x.Upper)));
    });

    private static string WithRow(string row) => $"min\n a + b + v\nst\n r: {row}\nend";
}
