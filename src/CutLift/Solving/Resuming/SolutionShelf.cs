using CutLift.Modeling;
using CutLift.Solving.Presolve;
using CutLift.Solving.State;

namespace CutLift.Solving.Resuming;

/// <summary>A work folder's solutions. Each has a file of its own, so that none overwrites a better one.</summary>
internal sealed class SolutionShelf(RecordFiles files, Model original, IModelMap searched, Action<string> note)
{
    public const string Subfolder = "solutions";

    private readonly Merit merit = new(original.Sense);
    private readonly HashSet<string> seen = [];

    /// <summary>The best solution that is on the disk, as a point of the searched model.</summary>
    public double[]? Solution { get; private set; }

    /// <summary>Its value in the model as the user gave it, which is the same under every method.</summary>
    public double? Value { get; private set; }

    public double Best => merit.OfValue(Value);

    /// <summary>Reads the solutions that are new. None is believed without a check.</summary>
    public void Refresh()
    {
        foreach (string name in files.List(Subfolder).Where(name => !seen.Contains(name)))
        {
            // A file that another machine wrote can be listed before it can be read, so it is asked for again.
            if (files.Read<SolutionRecord>(name, read => read.Values.Length == original.Variables.Count) is { } record)
            {
                seen.Add(name);
                Consider(name, record);
            }
        }
    }

    /// <summary>Puts a point of the searched model on the disk, if it is the best so far.</summary>
    public void Add(double[]? solution)
    {
        double[]? point = solution is null ? null : Checker.Round(original, searched.Restore(solution));
        if (point is not null && IsBetter(point))
        {
            SolutionCheck.RequireFeasible(original, point);
            string name = Path.Combine(Subfolder, $"{Guid.NewGuid():N}.json");
            files.Write(name, new SolutionRecord(Checker.ObjectiveValue(original, point), point));
            seen.Add(name);
            Keep(point);
        }
    }

    private void Consider(string name, SolutionRecord record)
    {
        double[] point = record.Values;
        if (!IsBetter(point) || Checker.Check(original, point).Count > 0)
        {
            return;
        }

        double[] inner = searched.Project(Checker.Round(original, point));
        string? missed = record.IsDoubtful(original) ? ScaleFreeCheck.FindMissedRow(original, point) : null;
        if (missed is null && SearchRule.Check(searched.Model, inner).Count == 0)
        {
            Keep(point);
            return;
        }

        // Its integers may still be a good choice.
        new Polish(searched.Model).Apply(inner);
        double[] mended = Checker.Round(original, searched.Restore(inner));
        bool isMended = SearchRule.Check(searched.Model, inner).Count + Checker.Check(original, mended).Count == 0;
        if (isMended && IsBetter(mended))
        {
            Keep(mended);
        }

        if (missed is not null)
        {
            note($"{files.PathOf(name)} meets '{missed}' only because that row's numbers are small, so "
                + (isMended ? "its continuous values are worked out again." : "it is set aside."));
        }
    }

    private bool IsBetter(double[] point) => merit.OfValue(Checker.ObjectiveValue(original, point)) > Best;

    private void Keep(double[] point)
    {
        Solution = searched.Project(Checker.Round(original, point));
        Value = Checker.ObjectiveValue(original, point);
    }
}
