using System.Collections.Concurrent;
using CutLift.Cuts;
using CutLift.Diagrams;
using CutLift.Modeling;
using CutLift.Solving.Rows;
using CutLift.Solving.State;

namespace CutLift.Solving.Splitting;

/// <summary>What SCIP's searches of one model's parts hand to each other. Any thread may use it at any time.</summary>
internal sealed class SharedWork(Model model, double[]? start = null)
{
    private readonly Lock gate = new();
    private readonly Merit merit = new(model.Sense);
    private volatile Found? best = start is null ? null : new Found(start, model.Objective.ValueAt(start));

    public double[]? Solution => best?.Point;

    public double? Value => best?.Value;

    /// <summary>The diagrams of the paper's methods, each for a whole row.</summary>
    public ConcurrentDictionary<Row, Diagram?> RelaxedDiagrams { get; } = new();

    /// <summary>Cuts of the paper's methods, which hold in every part.</summary>
    public ConcurrentQueue<Cut> RootCuts { get; } = new();

    /// <summary>Whether the whole model's root has been cut, so that a part counts as a node below it.</summary>
    public bool HasRootEnded { get; set; }

    /// <summary>A copy of one search's exact diagrams. It is only ever copied again.</summary>
    public DiagramRows? ExactDiagrams { get; set; }

    /// <summary>Keeps a feasible point if it is the best so far.</summary>
    public void Offer(double[]? solution)
    {
        double? value = solution is null ? null : model.Objective.ValueAt(solution);
        lock (gate)
        {
            best = merit.OfValue(value) > merit.OfValue(Value) ? new Found(solution!, value!.Value) : best;
        }
    }

    private sealed record Found(double[] Point, double Value);
}
