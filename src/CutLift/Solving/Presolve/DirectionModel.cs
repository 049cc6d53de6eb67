using CutLift.Modeling;

namespace CutLift.Solving.Presolve;

/// <summary>
/// States the search for a direction that keeps the rows, does not worsen the objective, and improves it or relaxes
/// nonlinear rows as much as it can. Its cones lie inside the true ones, so that an inexact answer still fits those.
/// </summary>
internal sealed class DirectionModel
{
    /// <summary>How much a round cone is narrowed, and how steep a slope a falling product may outrun.</summary>
    private const double Narrowing = 1.001, Steepest = 1024;

    private readonly List<Term> rewards = [];

    /// <param name="ranges">For each variable, the least and the most of its step: −1, 0 or 1.</param>
    /// <param name="rows">The rows.</param>
    /// <param name="gain">The objective, to be made large.</param>
    /// <param name="round">
    /// False for an LP, with the 1-norm. Its vertices are exact, and include the axis of a parabola.
    /// </param>
    public DirectionModel((int Least, int Most)[] ranges, IEnumerable<RecedingRow> rows, Term[] gain, bool round)
    {
        Array.ForEach(ranges, range => Model.AddContinuous(range.Least, range.Most));
        foreach (RecedingRow row in rows)
        {
            Array.ForEach(row.Level, form => Add(form, 0, 0));
            Add(row, round);
        }

        Add(gain, 0, double.PositiveInfinity);
        Model.Objective = new Objective(ObjectiveSense.Maximize, [.. Normalised(gain), .. rewards]);
    }

    /// <summary>Its first variables are the steps.</summary>
    public Model Model { get; } = new();

    private void Add(RecedingRow row, bool round)
    {
        List<Term> slope = [.. Open(row.Shape.Terms)];
        Term[][] entries = [.. row.Shape.Norm.Select(entry => Open(entry.Terms)).Where(terms => terms.Length > 0)];
        rewards.AddRange(row.Shape.IsLinear || row.Falling.Length > 0 ? [] : Term.Scaled(Normalised(slope), -1));
        double largest = slope.Select(term => Math.Abs(term.Coefficient)).DefaultIfEmpty(1).Max();
        foreach (Product pair in row.Falling)
        {
            int both = Model.AddContinuous(0, 1).Index;
            foreach (int j in (int[])[pair.First, pair.Second])
            {
                Add([new(both, 1), new(j, Model.Variables[j].Upper > 0 ? -1 : 1)], double.NegativeInfinity, 0);
            }

            slope.Add(new Term(both, -Steepest * largest));
            rewards.Add(new Term(both, 1));
        }

        if (round && entries.Length > 0)
        {
            IEnumerable<NormEntry> norm = entries.Select(terms => new NormEntry(terms));
            Model.AddRow(new ConeRow(null, slope, Narrowing * row.Shape.Scale, norm, 0));
            return;
        }

        foreach (Term[] entry in entries)
        {
            var length = new Term(Model.AddContinuous(0, double.PositiveInfinity).Index, -1);
            Add([.. Term.Scaled(entry, row.Shape.Scale), length], double.NegativeInfinity, 0);
            Add([.. Term.Scaled(entry, -row.Shape.Scale), length], double.NegativeInfinity, 0);
            slope.Add(length with { Coefficient = 1 });
        }

        Add(slope, double.NegativeInfinity, 0);
    }

    private void Add(IEnumerable<Term> terms, double lower, double upper)
    {
        if (Normalised(terms) is { Length: > 0 } open)
        {
            Model.AddRow(new LinearRow(null, open, lower, upper));
        }
    }

    private Term[] Open(IEnumerable<Term> terms) =>
        [.. terms.Where(term => Model.Variables[term.Variable].Lower < Model.Variables[term.Variable].Upper)];

    private Term[] Normalised(IEnumerable<Term> terms) => Open(terms) is { Length: > 0 } open
        ? Term.Scaled(open, Math.ScaleB(1, -Math.ILogB(open.Max(term => Math.Abs(term.Coefficient)))))
        : [];
}
