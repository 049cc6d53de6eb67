using System.Text.Json.Nodes;
using CutLift.Formats;
using CutLift.Solving;
using CutLift.Solving.State;

namespace CutLift.Tests.Resuming;

/// <summary>Stored folders. Those named Version1 are as the first release wrote them: never write them anew.</summary>
public sealed class FormatTests : IDisposable
{
    private const string Migrated = "its bounds are proved again";

    private readonly ScratchFolder scratch = new();

    private string Model => scratch.PathOf("model.lp");

    private string Work => scratch.PathOf("work");

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void Format_1_keeps_its_bounds_for_an_all_integer_model_also_among_records_of_format_2()
    {
        Copy("Version1Integer");
        Assert.Equal(("timeLimit", 487, 491.48655603867246), Look(out string log));
        Assert.DoesNotContain(Migrated, log, StringComparison.Ordinal);

        Assert.Equal(0, Tool.Run("solve", Model, "--work-dir", Work, "--only-part", "1").ExitCode);
        Assert.Equal([1, 1, 2], ((string[])["split.json", "parts/0.json", "parts/1.json"]).Select(FormatOf));
        Assert.Equal(("optimal", 487, 487), Look(out _));
    }

    [Theory]
    [InlineData("Version1Continuous", 486.9839389260949)]
    [InlineData("Version1WrongOptimum", 0.0097)]
    [InlineData("Version1WrongInfeasible", null)]
    public void Format_1_keeps_only_its_solutions_for_a_model_with_continuous_columns(string name, double? objective)
    {
        Copy(name);
        Assert.Equal(("timeLimit", objective, null), Look(out string log));
        Assert.Contains(Migrated, log, StringComparison.Ordinal);
        Assert.Null(Read("split.json")["rootBound"]);

        Assert.Equal(("timeLimit", objective, null), Look(out log));
        Assert.DoesNotContain(Migrated, log, StringComparison.Ordinal);
    }

    [Fact]
    public void A_solution_that_owes_its_value_to_small_numbers_is_mended_and_not_deleted()
    {
        Copy("Version1WrongSolution");
        Assert.InRange(Look(out string log).Item2!.Value, 0, 0.00529336266);
        Assert.Contains("meets 'v0' only because", log, StringComparison.Ordinal);
        Assert.Single(Directory.GetFiles(Path.Combine(Work, "solutions")));
    }

    [Theory]
    [InlineData(1, false)]
    [InlineData(1, true)]
    [InlineData(2, false)]
    public void A_part_that_was_wrongly_closed_under_a_split_of_format_1_is_searched_again(int format, bool unbounded)
    {
        Copy("Version1Continuous");
        JsonNode closed = Read("parts/0.json");
        closed["format"] = format;
        closed["unbounded"] = unbounded;
        File.WriteAllText(Path.Combine(Work, "parts/1.json"), closed.ToJsonString());
        AssertSolved();
        Assert.Equal("optimal", Look(out _).Status);
    }

    [Fact]
    public void A_part_of_format_1_is_disregarded_even_under_a_split_of_format_2()
    {
        Copy("Version1Continuous");
        Look(out _);
        JsonNode closed = Read("parts/0.json");
        closed["split"] = (string?)Read("split.json")["id"];
        File.WriteAllText(Path.Combine(Work, "parts/0.json"), closed.ToJsonString());
        Assert.Equal(("timeLimit", 486.9839389260949, null), Look(out _));
    }

    [Fact]
    public void A_migration_that_breaks_off_is_made_by_the_next_sitting()
    {
        Copy("Version1Continuous");
        var dying = new WorkOptions(Work) { Put = (_, _) => throw new IOException("The process ends here") };
        Assert.Throws<IOException>(() => Solver.Solve(ModelFile.Read(Model), new SolveOptions { Work = dying }));
        Assert.Equal(1, FormatOf("split.json"));

        // The old parts' records outlast the new split, as after a kill just behind its rename.
        Assert.Null(Look(out _).Bound);
        Assert.Equal((2, 1), (FormatOf("split.json"), FormatOf("parts/0.json")));
        Assert.Equal(0.255 + 0.1829 + 0.1432, (double)Read("split.json")["seconds"]!, 1e-9);
        AssertSolved();
    }

    [Fact]
    public void A_task_does_not_build_on_a_doubtful_split()
    {
        Copy("Version1Continuous");
        Tool.Run("solve", Model, "--quiet", "--work-dir", Work, "--only-part", "1")
            .AssertRefused("has format 1, whose bounds must be proved again");
        Assert.Equal(1, FormatOf("parts/1.json"));
    }

    [Fact]
    public void A_folder_of_format_2_with_ranges_opens_and_goes_on()
    {
        Copy("Version2");
        Assert.Equal(("timeLimit", 486.9839389260949, 492.84152460389737), Look(out string log));
        Assert.DoesNotContain("set aside", log, StringComparison.Ordinal);
        AssertSolved();
    }

    /// <summary>The folder leads to the optimum that a solve without it finds.</summary>
    private void AssertSolved()
    {
        (string? status, double? objective, _) = Solve(out _, "--threads", "1");
        Assert.Equal("optimal", status);
        Assert.Equal(Solver.Solve(ModelFile.Read(Model)).Objective!.Value, objective!.Value, 1e-4);
    }

    private (string? Status, double? Objective, double? Bound) Look(out string log) =>
        Solve(out log, "--time-limit", "0");

    private (string? Status, double? Objective, double? Bound) Solve(out string log, params string[] flags)
    {
        Tool run = Tool.Run(["solve", Model, "--work-dir", Work, "--json", .. flags]);
        log = run.Error;
        Assert.True(run.ExitCode == 0, log);
        JsonNode result = JsonNode.Parse(run.Output)!;
        return ((string?)result["status"], (double?)result["objective"], (double?)result["bound"]);
    }

    private int FormatOf(string record) => (int)Read(record)["format"]!;

    private JsonNode Read(string record) => JsonNode.Parse(File.ReadAllText(Path.Combine(Work, record)))!;

    private void Copy(string name)
    {
        string stored = Repository.PathOf("tests", "CutLift.Cli.Tests", "Resuming", name);
        foreach (string file in Directory.GetFiles(stored, "*", SearchOption.AllDirectories))
        {
            string copy = scratch.PathOf(Path.GetRelativePath(stored, file));
            Directory.CreateDirectory(Path.GetDirectoryName(copy)!);
            File.Copy(file, copy);
        }
    }
}
