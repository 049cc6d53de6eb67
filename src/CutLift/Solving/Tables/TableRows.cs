using CutLift.Diagrams.Exact;
using CutLift.Modeling;
using CutLift.Solving.Rows;
using CutLift.Solving.State;

namespace CutLift.Solving.Tables;

/// <summary>
/// The rows of a model as cones that can have tables, and the variable at each bit of a table. A table keeps that
/// layout in all nodes below the one that listed it.
/// </summary>
internal sealed class TableRows
{
    /// <summary>Every table hears from every other, so the work grows with the square of their number.</summary>
    private const int MostRows = 200;

    private readonly List<int>[] rowsOf;
    private readonly int[][] variableAt;
    private readonly sbyte[][] bitOf;
    private readonly int[] widths, rowOfHandler;

    private TableRows(BinaryCone[] cones, int[] rowOfHandler, int variables)
    {
        (Cones, this.rowOfHandler) = (cones, rowOfHandler);
        rowsOf = [.. Enumerable.Range(0, variables).Select(_ => new List<int>())];
        variableAt = Array.ConvertAll(cones, _ => new int[Table.MostBits]);
        bitOf = Array.ConvertAll(cones, _ => new sbyte[variables]);
        widths = new int[cones.Length];
        for (int row = 0; row < cones.Length; row++)
        {
            foreach (int variable in cones[row].Variables)
            {
                rowsOf[variable].Add(row);
            }
        }
    }

    public BinaryCone[] Cones { get; }

    public int Count => Cones.Length;

    public int Variables => rowsOf.Length;

    /// <summary>Null unless the LP has only the model's binaries, and each row is a cone over them.</summary>
    public static TableRows? Of(Model model, RowSet rows, Box widest)
    {
        if (widest.Length > model.Variables.Count || rows.Handlers.Count > MostRows
            || !model.Variables.All(variable => variable.Kind == VariableKind.Binary || variable.IsFixed))
        {
            return null;
        }

        var cones = new List<BinaryCone>();
        int[] rowOfHandler = new int[rows.Handlers.Count];
        for (int index = 0; index < rowOfHandler.Length; index++)
        {
            // A linear row's cones come from its diagram handlers, which stand before its own.
            RowHandler handler = rows.Handlers[index];
            rowOfHandler[index] = handler.Cones.Any() ? cones.Count : cones.FindIndex(cone =>
                cone.Source.Name == handler.Source.Name && !handler.Variables.Except(cone.Variables).Any());
            cones.AddRange(handler.Cones);
        }

        return rowOfHandler.Contains(-1) ? null : new TableRows([.. cones], rowOfHandler, widest.Length);
    }

    /// <summary>A row that has all the variables of this handler's cuts.</summary>
    public int RowOf(int handler) => rowOfHandler[handler];

    public List<int> With(int variable) => rowsOf[variable];

    public ReadOnlySpan<int> VariablesByBit(int row) => variableAt[row].AsSpan(0, widths[row]);

    /// <summary>The bit of each variable in a row's table, or −1.</summary>
    public ReadOnlySpan<sbyte> BitsByVariable(int row) => bitOf[row];

    public int CountFree(int row, ReadOnlySpan<sbyte> fixings)
    {
        int count = 0;
        foreach (int variable in Cones[row].Variables)
        {
            count += fixings[variable] == Domain.Free ? 1 : 0;
        }

        return count;
    }

    /// <summary>Makes the first level of the free row the highest bit.</summary>
    public void LayOut(int row, FreeRow free)
    {
        Array.Fill(bitOf[row], (sbyte)-1);
        widths[row] = free.Depth;
        for (int bit = 0; bit < free.Depth; bit++)
        {
            int variable = variableAt[row][bit] = Cones[row].Variables[free.Position[free.Depth - 1 - bit]];
            bitOf[row][variable] = (sbyte)bit;
        }
    }
}
