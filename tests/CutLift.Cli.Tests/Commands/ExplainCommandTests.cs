using System.Text.Json;

namespace CutLift.Tests.Commands;

public sealed class ExplainCommandTests : IDisposable
{
    private const string Infeasible = """
        Maximize
         a + b + c
        Subject To
         idle: a + c <= 2
         budget: 5 a + 5 b + 2 sd - extra <= 17
         risk: [ 9 a^2 + 16 b^2 - sd^2 ] <= 0
         both: a + b >= 2
        Bounds
         extra <= 2
        Binaries
         a b c
        End
        """;

    private readonly ScratchFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void A_conflict_is_named_in_the_words_of_the_file_and_solve_points_to_it()
    {
        string model = folder.Write("m.lp", Infeasible);
        Assert.Contains("cutlift explain", Tool.Run("solve", model).Output, StringComparison.Ordinal);
        Assert.Equal(
            ["row budget", "row risk", "row both", "bound sd >= 0", "bound extra <= 2"],
            Tool.Run("explain", model).Output.TrimEnd().Split(Environment.NewLine)[1..]);
        JsonElement json = Json("explain", model, "--json");
        Assert.Equal("irreducible", json.GetProperty("status").GetString());
        Assert.Equal("""{"variable":"extra","side":"upper","value":2}""", json.GetProperty("bounds")[1].GetRawText());
    }

    [Theory]
    [InlineData("extra <= 3", "60", "feasible")]
    [InlineData("extra <= 2", "0", "undecided")]
    public void Without_a_proof_of_infeasibility_nothing_is_named(string bound, string seconds, string status)
    {
        string model = folder.Write("m.lp", Infeasible.Replace("extra <= 2", bound, StringComparison.Ordinal));
        Assert.Equal(
            $$"""{"status":"{{status}}","rows":[],"bounds":[]}""",
            Json("explain", model, "--json", "--time-limit", seconds).GetRawText());
    }

    [Theory]
    [InlineData("budget: 5 a + 5 b + 2 sd <= 23", "<=", 10, 23, 3)]
    [InlineData("budget: 5 a + 5 b + 2 sd = 23", "<=", 10, 23, 3)]
    [InlineData("budget: 5 a + 5 b + 2 sd - 20 open <= 0", "<=", 10, 20, 0)]
    [InlineData("budget: 15 a + 15 b - 2 sd >= 18", ">=", 30, 18, 2)]
    public void A_cone_behind_helpers_is_shown_as_mean_margin_and_limit(
        string row, string sense, double mean, double limit, double slack)
    {
        string model = folder.Write("m.lp", $"""
            Maximize
             a + b
            Subject To
             {row}
             link: 3 a - y = 0
             risk: [ y^2 + 16 b^2 - sd^2 ] <= 0
             pair: a + b + open <= 3
             loose: a + b <= 5
            Binaries
             a b open
            End
            """);
        string solution = folder.Write("s.sol", "a 1\nb 1\nopen 1");
        JsonElement json = Json("explain", model, solution, "--json");
        JsonElement cone = Assert.Single(json.GetProperty("cones").EnumerateArray());
        Assert.Equal(("budget", sense), (cone.GetProperty("name").GetString(), cone.GetProperty("sense").GetString()));
        Assert.Equal(
            [mean, 10, limit, slack],
            ((string[])["mean", "margin", "limit", "slack"])
                .Select(name => Math.Round(cone.GetProperty(name).GetDouble(), 9)));
        Assert.Equal(slack == 0, cone.GetProperty("binds").GetBoolean());
        string text = Tool.Run("explain", model, solution).Output;
        Assert.Matches(@"pair +3 +<= +3 +0 +binds", text);
        Assert.DoesNotContain("loose", text, StringComparison.Ordinal);
    }

    private static JsonElement Json(params string[] arguments) =>
        JsonDocument.Parse(Tool.Run(arguments).Output).RootElement;
}
