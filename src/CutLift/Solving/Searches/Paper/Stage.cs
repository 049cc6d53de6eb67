using CutLift.Cuts;
using CutLift.Diagrams;
using CutLift.Modeling;

namespace CutLift.Solving.Searches.Paper;

/// <summary>What is done to a cut before the search gets it.</summary>
internal enum Lifting
{
    None,

    /// <summary>Algorithm 1, over the row's diagram.</summary>
    Slacks,

    /// <summary>Over the row's continuous relaxation; for cover cuts only.</summary>
    Continuous,
}

/// <summary>One kind of cut in a method. A round goes on to the next stage only if no row gave a cut.</summary>
/// <param name="OnDiagram">Makes the separator of a row's diagram.</param>
/// <param name="OnKnapsack">Or makes the separator of a SOC-K row, which needs no diagram.</param>
/// <param name="Lifting">How each cut is lifted.</param>
internal readonly record struct Stage(
    Func<Diagram, ISeparator>? OnDiagram = null,
    Func<Row, ISeparator>? OnKnapsack = null,
    Lifting Lifting = Lifting.None)
{
    public Stage Lifted(Lifting lifting = Lifting.Slacks) => this with { Lifting = lifting };
}
