using CutLift.Modeling;

namespace CutLift.Recovery;

/// <summary>Copies a model without the clusters that were replaced, and with the recovered rows.</summary>
internal sealed class Rebuilder
{
    private readonly Model original;
    private readonly Domains domains;
    private readonly Outcome[] outcomes;
    private readonly CancellationToken cancellation;
    private readonly HashSet<Row> replaced;
    private readonly HashSet<string> names;
    private readonly bool[] dropped;

    public Rebuilder(Model original, Domains domains, Outcome[] outcomes, CancellationToken cancellation)
    {
        this.original = original;
        this.domains = domains;
        this.outcomes = outcomes;
        this.cancellation = cancellation;
        replaced = [.. Replaced.SelectMany(outcome => outcome.Cluster.Rows)];
        names = [.. original.Rows.Select(row => row.Name)];

        // A fixed variable goes unless a product, or a row that is more than its bound, still needs it.
        dropped = [.. original.Variables.Select(v => domains.IsFixed(v.Index) && !domains.IsBinary(v.Index))];
        Array.ForEach(original.Objective.Products, pair => dropped[pair.First] = dropped[pair.Second] = false);
        foreach (Row row in original.Rows.Where(row => !replaced.Contains(row) && row is not LinearRow { Terms: [_] }))
        {
            Mentions.ForEach(row, j => dropped[j] = false);
        }

        foreach (Variable helper in Replaced.SelectMany(outcome => outcome.Cluster.Helpers))
        {
            dropped[helper.Index] = true;
        }
    }

    private IEnumerable<Outcome> Replaced => outcomes.Where(outcome => outcome.Obstacle is null);

    public RecoveredModel Build(Definitions definitions, string[] notes)
    {
        var model = new Model { Name = original.Name };
        int[] kept = [.. Enumerable.Range(0, dropped.Length).Where(j => !dropped[j])];
        int[] indices = new int[dropped.Length];
        foreach (Variable variable in kept.Select(j => original.Variables[j]))
        {
            cancellation.ThrowIfCancellationRequested();

            // The checker forgives a bound and a row differently, so a continuous variable keeps both as they are.
            (double lower, double upper) =
                variable.IsIntegral ? domains[variable.Index] : (variable.Lower, variable.Upper);
            indices[variable.Index] = model.AddVariable(variable.Name, variable.IsIntegral, lower, upper).Index;
        }

        Objective objective = original.Objective;
        ILookup<bool, Term> gone = objective.Terms.ToLookup(term => dropped[term.Variable]);
        model.Objective = new Objective(
            objective.Sense,
            gone[false].Select(term => term with { Variable = indices[term.Variable] }),
            objective.Constant + gone[true].Sum(term => term.Coefficient * domains[term.Variable].Lower),
            objective.Products.Select(
                pair => new Product(indices[pair.First], indices[pair.Second], pair.Coefficient)));
        HashSet<Row> implied = AddRows(model, j => indices[j]);

        (int, Func<double[], double>)[] steps =
        [
            .. Enumerable.Range(0, dropped.Length).Where(j => dropped[j] && domains.IsFixed(j))
                .Select(j => Step(j, _ => domains[j].Lower)),
            .. Replaced.SelectMany(outcome => outcome.Pins).Reverse().Select(pin => Step(pin.Helper, pin.ValueAt)),
            .. definitions.InOrder.Where(one => dropped[one.Helper]).Select(one => Step(one.Helper, one.Value.ValueAt)),
        ];
        return new RecoveredModel(model, notes, kept, steps) { ImpliedRows = implied };

        static (int, Func<double[], double>) Step(int variable, Func<double[], double> value) => (variable, value);
    }

    /// <summary>A recovered row takes the place and the name of the row that it replaces, or follows it.</summary>
    private HashSet<Row> AddRows(Model model, Func<int, int> indexOf)
    {
        ILookup<string, Row> recovered = outcomes.SelectMany(outcome => outcome.Recovered).ToLookup(row => row.Name);
        var implied = new HashSet<Row>();
        foreach (Row row in original.Rows)
        {
            cancellation.ThrowIfCancellationRequested();
            bool isBound = row is LinearRow { Terms: [(int j, _)] } && (dropped[j] || original.Variables[j].IsIntegral);
            bool stays = !isBound && !replaced.Contains(row);
            if (stays)
            {
                model.AddRow(row.Renumber(indexOf));
            }

            int number = stays ? 1 : 0;
            foreach (Row copy in recovered[row.Name].Select(binary => binary.Renumber(indexOf)))
            {
                while (number++ > 0 && !names.Add(copy.Name = $"{row.Name}_{number}"))
                {
                    // The name is taken.
                }

                model.AddRow(copy);
                if (stays)
                {
                    implied.Add(copy);
                }
            }
        }

        return implied;
    }
}
