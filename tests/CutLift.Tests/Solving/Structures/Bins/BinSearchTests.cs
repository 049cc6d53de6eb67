using System.Text;
using CutLift.Examples;
using CutLift.Formats;
using CutLift.Modeling;
using CutLift.Solving;
using CutLift.Solving.Splitting;
using CutLift.Solving.State;
using CutLift.Solving.Structures.Bins;
using CutLift.Tests.Solving.Parts;

namespace CutLift.Tests.Solving.Structures.Bins;

public class BinSearchTests
{
    private const Traits SideRows = Traits.Budget | Traits.OrderedBins;

    [Fact]
    public void Shuffled_models_get_the_enumerated_optimum_with_or_without_heuristics()
    {
        int infeasible = 0, routed = 0, cases = 0;
        Seeded.ForAll(100, random =>
        {
            RandomBins bins = RandomBins.Any(random);
            Truth truth = bins.Enumerate();
            var notes = new List<string?>();
            var options = new SolveOptions { Without = random.Next(2) == 0 ? Ingredients.Heuristics : default };
            Model solved = bins.Heads is [] && random.Next(2) == 0 ? ThroughFile(truth.Model) : truth.Model;
            SolveResult result = Solver.Solve(solved, options, new Relay(report => notes.Add(report.Note)));
            truth.AssertProved(result);
            routed += notes.Exists(note => note?.Contains("and price", StringComparison.Ordinal) == true) ? 1 : 0;
            infeasible += truth.Optimum is null ? 1 : 0;
            cases++;
        });
        Assert.InRange(infeasible, cases / 30, cases / 2);
        Assert.InRange(routed, 0.9 * cases, cases);
    }

    [Fact]
    public void Models_that_take_branching_agree_with_the_tree_search_and_keep_its_solution()
    {
        int branched = 0;
        Seeded.ForAll(40, random =>
        {
            (Truth truth, double[]? known) = Larger(random);
            var options = new SolveOptions
            {
                Without = Ingredients.Heuristics,
                DebugSolution = known,
                Threads = random.Next(1, 4),
            };
            SolveResult result = Solver.Solve(truth.Model, options);
            AssertProved(truth, result.Status, result.Objective);
            branched += result.Nodes > 1 ? 1 : 0;
        });
        Assert.True(branched >= 8, $"Only {branched} models took branching.");
    }

    [Fact]
    public void The_parts_that_a_pause_leaves_hold_the_optimum_for_a_new_search() => Seeded.ForAll(12, random =>
    {
        Truth truth = Larger(random, without: SideRows).Truth;
        var outcome = new SearchOutcome(SolveStatus.Interrupted) { Open = [Part.Whole] };
        while (outcome.Status == SolveStatus.Interrupted)
        {
            using var context = new SolveContext(new SolveOptions { Without = Ingredients.Heuristics }, null, default);
            context.Start = outcome.Solution;
            context.NodesBefore = outcome.Nodes;
            using IPartSearch search = BinSearch.RouteFor(truth.Model, context.Options)!.Open(context);
            int asked = 0;
            outcome = search.Run([.. outcome.Open!], () => ++asked > 2);
            Assert.InRange(outcome.Nodes - context.NodesBefore, 0, 2);
        }

        double? value = outcome.Solution is double[] best ? truth.Model.Objective.ValueAt(best) : null;
        AssertProved(truth, outcome.Status, value);
    });

    [Fact]
    public void Short_sittings_in_a_work_folder_add_up_to_a_proof() => Seeded.ForAll(6, random =>
    {
        Truth truth = Larger(random).Truth;
        using var scratch = new ScratchFolder();
        var options = new SolveOptions
        {
            Work = new WorkOptions(scratch.PathOf("work")) { Parts = random.Next(1, 4) },
            Without = Ingredients.Heuristics,
            NodeLimit = 3,
        };
        Assert.InRange(Solver.Solve(truth.Model, options).Nodes, 0, 3);
        SolveResult result = Solver.Solve(truth.Model, options with { NodeLimit = null, Threads = 2 });
        AssertProved(truth, result.Status, result.Objective);
    });

    [Fact]
    public void A_node_limit_of_one_is_the_root_alone_and_one_thread_repeats_itself() => Seeded.ForAll(3, random =>
    {
        Model model = new RandomBins(random, 20, 5, Traits.UnequalBins | Traits.ItemCosts | Traits.Heads).Model;
        SolveResult root = Solver.Solve(model, new SolveOptions { NodeLimit = 1 });
        (SolveResult first, SolveResult second) = (Solver.Solve(model), Solver.Solve(model));
        Assert.InRange(root.Nodes, 0, 1);
        Assert.False(root.Bound > first.Objective + 1e-6);
        Assert.Equal(first.Nodes, second.Nodes);
        Assert.Equal(first.Solution, second.Solution);
    });

    [Fact]
    public void A_start_is_kept_when_there_is_no_time_to_search()
    {
        Model model = new RandomBins(new Random(1), 12, 4, Traits.ItemCosts | Traits.OptionalItems).Model;
        SolveResult best = Solver.Solve(model);
        SolveResult again = Solver.Solve(model, new SolveOptions { Start = best.Solution, TimeLimit = TimeSpan.Zero });
        Assert.Equal(SolveStatus.TimeLimit, again.Status);
        Assert.Equal(best.Objective, again.Objective);
    }

    [Fact]
    public void The_server_example_is_proved_at_the_root_despite_its_rows_against_symmetry()
    {
        const int Servers = 5;
        var model = new Model();
        IReadOnlyList<Job> jobs = ServerPacking.Jobs;
        var loads = NormalCoefficients.Independent(jobs.Select(job => job.Mean), jobs.Select(job => job.Deviation));
        Variable[] on = model.AddBinaries(Servers);
        Variable[][] runs = [.. on.Select(_ => model.AddBinaries(jobs.Count))];
        for (int s = 0; s < Servers; s++)
        {
            model.Add(loads.SumAtMost(runs[s], ServerPacking.Cores * on[s], 1 - ServerPacking.Overload));
        }

        for (int s = 1; s < Servers; s++)
        {
            model.Add(on[s] <= on[s - 1]);
            model.Add(Expression.Sum(runs[s][..s]) == 0);
        }

        for (int j = 0; j < jobs.Count; j++)
        {
            model.Add(Expression.Sum(runs.Select(server => server[j])) == 1);
        }

        model.Minimize(Expression.Sum(on));
        var notes = new List<string>();
        SolveResult result = Solver.Solve(model, null, new Relay(report => notes.Add(report.Note ?? "")));
        Assert.Equal(
            "Route: branch and price, since the model puts 12 items into 5 bins of one type.",
            Assert.Single(notes, note => note.StartsWith("Route", StringComparison.Ordinal)));
        Assert.Equal((SolveStatus.Optimal, 1), (result.Status, result.Nodes));
        Assert.Equal(ServerPacking.Pack().Length, result.Objective);
    }

    [Fact]
    public void Side_rows_that_hold_the_search_up_send_the_model_on_to_the_tree()
    {
        // Each bin must hold more items than the next.
        var bins = new RandomBins(new Random(3), 12, 4, Traits.ItemCosts | Traits.UnequalBins | Traits.OptionalItems);
        foreach ((int[] first, int[] second) in bins.Slots.Zip(bins.Slots.Skip(1)))
        {
            IEnumerable<Term> lead = first.Select(j => new Term(j, 1)).Concat(second.Select(j => new Term(j, -1)));
            bins.Model.AddRow(new LinearRow(null, lead, 1, double.PositiveInfinity));
        }

        var notes = new List<string>();
        SolveResult result = Solver.Solve(bins.Model, null, new Relay(report => notes.Add(report.Note ?? "")));
        Assert.Contains(notes, note => note.StartsWith("Route: branch and price", StringComparison.Ordinal));
        Assert.Contains(notes, note => note.StartsWith("Route: our own search", StringComparison.Ordinal));
        double? optimum = Solver.Solve(bins.Model, new SolveOptions { Without = Ingredients.Structures }).Objective;
        Assert.NotNull(optimum);
        new Truth(bins.Model, optimum).AssertProved(result);
    }

    /// <summary>
    /// Too large to enumerate. The tree search, which shares no bound with this one, gives the truth.
    /// </summary>
    private static (Truth Truth, double[]? Solution) Larger(Random random, Traits without = Traits.None)
    {
        Traits traits = (RandomBins.AnyTraits(random) | Traits.ItemCosts) & ~without;
        Model model = new RandomBins(random, random.Next(9, 11), 3, traits).Model;
        SolveResult result = Solver.Solve(model, new SolveOptions { Without = Ingredients.Structures });
        return (new Truth(model, result.Objective), result.Solution?.ToArray());
    }

    /// <summary>
    /// An LP file spells cones with helper variables, and recovery takes fixed variables out of them.
    /// </summary>
    private static Model ThroughFile(Model model)
    {
        using var text = new StringWriter();
        ModelFile.WriterFor("m.lp")(model, text);
        using var source = new TextSource("m.lp", new MemoryStream(Encoding.UTF8.GetBytes(text.ToString())));
        return ModelFile.Read(source);
    }

    private static void AssertProved(Truth truth, SolveStatus status, double? objective)
    {
        Assert.Equal(truth.Optimum is null ? SolveStatus.Infeasible : SolveStatus.Optimal, status);
        Assert.Equal(truth.Optimum ?? 0, objective ?? 0, 1e-5);
    }
}
