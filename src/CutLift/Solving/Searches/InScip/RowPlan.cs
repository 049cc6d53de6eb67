using CutLift.Diagrams.Exact;
using CutLift.Modeling;
using CutLift.Solving.Presolve;

namespace CutLift.Solving.Searches.InScip;

/// <summary>Which rows go to SCIP's own handlers and which get exact diagrams. A row may be in both lists.</summary>
internal sealed record RowPlan(IReadOnlyList<Row> EngineRows, IReadOnlyList<Row> DiagramRows)
{
    /// <summary>Whether our heuristics run too, and our cuts for the rows that SCIP holds.</summary>
    public bool IsAssisted { get; init; }

    /// <summary>SCIP gets every row that it can be trusted with.</summary>
    public static RowPlan EngineFirst(Model model) => Split(model, _ => false, _ => false);

    /// <summary>
    /// Cones over binaries go to diagrams alone; quadratic rows over binaries get them beside SCIP's relaxation.
    /// </summary>
    public static RowPlan DiagramsFirst(Model model) => Split(model, row => row is ConeRow, row => row is QuadraticRow);

    private static RowPlan Split(Model model, Func<Row, bool> diagramOnly, Func<Row, bool> both)
    {
        (List<Row> engine, List<Row> diagram) = ([], []);
        foreach (Row row in model.Rows)
        {
            bool alone = row is RecursionRow || diagramOnly(row) || RowScale.Of(row).IsBad;
            bool drawn = (alone || both(row)) && BinaryRow.IsBinary(model, row);
            if (drawn)
            {
                diagram.Add(row);
            }

            if (!drawn || !alone)
            {
                engine.Add(row);
            }
        }

        return new RowPlan(engine, diagram);
    }
}
