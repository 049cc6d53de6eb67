using CutLift.Modeling;

namespace CutLift.Solving.Rows;

/// <summary>A kind of row, and how its handlers are made.</summary>
/// <param name="Takes">Whether a row of a model is of this kind.</param>
/// <param name="Create">Its handlers.</param>
/// <param name="GetsDiagrams">Whether the statistics count it among the rows that diagrams stand for.</param>
/// <param name="AddsColumns">Whether it needs columns of its own, which only our own LP can give it.</param>
internal sealed record RowKind(
    Func<Model, Row, bool> Takes,
    Func<Model, Row, RowTools, IEnumerable<RowHandler>> Create,
    bool GetsDiagrams = false,
    bool AddsColumns = false);

/// <summary>The one table of row handlers. A row gets those of every kind that takes it.</summary>
internal static class RowKinds
{
    public static IReadOnlyList<RowKind> All { get; } =
    [
        new(DiagramHandler.Takes, DiagramHandler.Create, GetsDiagrams: true),
        new(LinearHandler.Takes, LinearHandler.Create),
        new(QuadraticHandler.Takes, QuadraticHandler.Create),
        new(RootHandler.Takes, RootHandler.Create),
        new(HeadedConeHandler.Takes, HeadedConeHandler.Create),
        new(IntegerConeHandler.Takes, IntegerConeHandler.Create),
        new(SquareSum.Takes, SquareSum.Create, AddsColumns: true),
    ];

    /// <summary>Whether some handler can decide the row, so that a search needs nothing of SCIP for it.</summary>
    public static bool Cover(Model model, Row row) =>
        All.Any(kind => kind.Takes(model, row)) && !RootHandler.LacksCone(model, row);
}
