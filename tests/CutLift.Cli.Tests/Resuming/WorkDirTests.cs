using System.Diagnostics;
using System.Text.Json;
using CutLift.Cli.Processes;
using CutLift.Formats;

namespace CutLift.Tests.Resuming;

public sealed class WorkDirTests : IDisposable
{
    /// <summary>A model, and a folder of format 1 in the middle of its solve. Never write these anew.</summary>
    private static readonly string Stored = Repository.PathOf("tests", "CutLift.Cli.Tests", "Resuming", "Version1");

    private readonly ScratchFolder scratch = new();

    private static string Model => Path.Combine(Stored, "model.txt");

    private string Work => scratch.PathOf("work");

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void A_folder_of_format_1_opens_and_goes_on()
    {
        CopyStoredFolder();
        Assert.Equal(("timeLimit", 1634, 1704.2794937653307), Solve(Model, "--time-limit", "0"));
        Assert.Equal(("optimal", 1649, 1649), Solve(Model));
    }

    [Fact]
    public void A_record_that_is_cut_short_is_set_aside_with_a_note()
    {
        CopyStoredFolder();
        string record = Directory.GetFiles(Path.Combine(Work, "parts"))[0];
        File.WriteAllText(record, File.ReadAllText(record)[..100]);
        Tool run = Tool.Run("solve", Model, "--work-dir", Work);
        Assert.Contains($"{record} is cut short", run.Error, StringComparison.Ordinal);
        Assert.Contains("Objective  1649", run.Output, StringComparison.Ordinal);
    }

    [Fact]
    public void A_solve_that_is_killed_at_random_moments_ends_at_the_enumerated_optimum()
    {
        var random = new Random(1);
        var blocks = Tangled.Blocks(random, 5);
        (string model, double optimum) = (scratch.PathOf("blocks.lp"), blocks.Optimum!.Value);
        ModelFile.Write(blocks.Model, model);
        Directory.CreateDirectory(Work);
        string[] flags = ["--parts", "24"];
        string[] command = [.. ThisProgram.Command(), "solve", model, "--work-dir", Work, "--quiet", .. flags];
        for (int kills = 0; kills < 4; kills++)
        {
            int records = CountRecords() + random.Next(4);
            var start = new ProcessStartInfo(command[0], command.Skip(1)) { RedirectStandardOutput = true };
            using Process process = Process.Start(start)!;
            SpinWait.SpinUntil(() => process.WaitForExit(1) || CountRecords() > records);
            Thread.Sleep(random.Next(30));
            process.Kill();
            process.WaitForExit();
            (_, double? objective, double? bound) = Solve(model, "--time-limit", "0");
            Assert.False((objective - optimum) * (bound - optimum) > 1e-9, $"{optimum} is beyond {bound}.");
        }

        (string? status, double? value, _) = Solve(model, flags);
        Assert.Equal("optimal", status);
        Assert.Equal(optimum, value!.Value, 1e-6);

        int CountRecords() => Directory.GetFiles(Work, "*.json", SearchOption.AllDirectories).Length;
    }

    [Fact]
    public void The_folder_of_another_model_is_refused_and_left_as_it_is()
    {
        CopyStoredFolder();
        string[] words = File.ReadAllText(Model).Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries);
        string other = scratch.Write("model.txt", string.Join(' ', [.. words[..3], words[3] + "1", .. words[4..]]));
        Tool.Run("solve", other, "--quiet", "--work-dir", Work).AssertRefused("is the work folder of another model");
        Assert.Equal(("timeLimit", 1634, 1704.2794937653307), Solve(Model, "--time-limit", "0"));
    }

    [Theory]
    [InlineData("""{"format":3}""", "has format 3, but this release reads 1 to 2")]
    [InlineData("""{"train":0.8}""", "is no record of a solve")]
    public void A_record_of_another_format_is_refused_and_kept(string text, string cause)
    {
        string record = scratch.Write("split.json", text);
        Tool.Run("solve", Model, "--quiet", "--work-dir", scratch.Root).AssertRefused(cause);
        Assert.Equal(text, File.ReadAllText(record));
    }

    [Fact]
    public void A_folder_in_use_is_refused()
    {
        using FolderLock held = FolderLock.Hold(Work, "solve");
        Tool.Run("solve", Model, "--quiet", "--work-dir", Work).AssertRefused("is in use by another solve");
    }

    [Fact]
    public void A_file_is_no_work_folder() =>
        Tool.Run("solve", Model, "--quiet", "--work-dir", scratch.Write("file", "")).AssertRefused("is a file");

    [Theory]
    [InlineData("--parts 4", "--parts needs --work-dir")]
    [InlineData("--parts 0", "--parts needs a whole number")]
    [InlineData("--slurm", "--slurm needs --work-dir")]
    [InlineData("--sbatch=--time=5", "--sbatch needs --slurm")]
    [InlineData("--slurm --sbatch=short", "--sbatch needs an option of sbatch")]
    [InlineData("--slurm --sbatch=--array=1-4", "--sbatch cannot pass on '--array'")]
    [InlineData("--slurm --sbatch -Jname", "--sbatch cannot pass on '-Jname'")]
    [InlineData("--slurm --sbatch=--cluster=other", "--sbatch cannot pass on '--cluster'")]
    [InlineData("--slurm --sbatch=--job=name", "--sbatch cannot pass on '--job'")]
    [InlineData("--slurm --sbatch=-HMother", "--sbatch cannot pass on '-HMother'")]
    [InlineData("--slurm --sbatch=--quiet", "--sbatch cannot pass on '--quiet'")]
    [InlineData("--slurm --sbatch=--cluster-constraint=a --sbatch=-pMain", "--slurm needs --work-dir")]
    public void Flags_that_do_not_go_together_are_refused(string words, string cause) =>
        Tool.Run(["solve", Model, .. words.Split(' ')]).AssertRefused(cause);

    private (string? Status, double? Objective, double? Bound) Solve(string model, params string[] flags)
    {
        Tool run = Tool.Run(["solve", model, "--work-dir", Work, "--json", "--quiet", .. flags]);
        Assert.Equal((0, ""), (run.ExitCode, run.Error));
        JsonElement result = JsonDocument.Parse(run.Output).RootElement;
        return (result.GetProperty("status").GetString(), Figure("objective"), Figure("bound"));

        double? Figure(string name) =>
            result.GetProperty(name) is { ValueKind: JsonValueKind.Number } number ? number.GetDouble() : null;
    }

    private void CopyStoredFolder()
    {
        foreach (string file in Directory.GetFiles(Stored, "*.json", SearchOption.AllDirectories))
        {
            string copy = scratch.PathOf(Path.GetRelativePath(Stored, file));
            Directory.CreateDirectory(Path.GetDirectoryName(copy)!);
            File.Copy(file, copy);
        }
    }
}
