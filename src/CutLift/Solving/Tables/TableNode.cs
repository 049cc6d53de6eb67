using CutLift.Diagrams.Exact;

namespace CutLift.Solving.Tables;

/// <summary>
/// A node of the table search. Any point in it loses at least <see cref="Spent"/>, plus its cost in each table, plus
/// the prices that are not yet paid.
/// </summary>
internal sealed class TableNode(TableRows rows, Losses losses)
{
    public Table[] Tables { get; } = Array.ConvertAll(rows.Cones, _ => new Table());

    /// <summary>Whether each row has its table yet.</summary>
    public bool[] IsListed { get; } = new bool[rows.Count];

    public sbyte[] Fixings { get; } = new sbyte[rows.Variables];

    /// <summary>Whether a free variable's price is in the tables. The first table to have the variable pays.</summary>
    public bool[] IsPaid { get; } = new bool[rows.Variables];

    public long Spent { get; set; }

    /// <summary>What is left to lose; negative once the node holds no better solution.</summary>
    public int Budget => (int)Math.Max(-1, losses.Budget - Spent);

    public int Points
    {
        get
        {
            int points = 0;
            for (int row = 0; row < Tables.Length; row++)
            {
                points += IsListed[row] ? Tables[row].Count : 0;
            }

            return points;
        }
    }

    public long Bytes => Tables.Sum(table => table.Bytes);

    public void Start(ReadOnlySpan<sbyte> fixings)
    {
        fixings.CopyTo(Fixings);
        Array.Clear(IsListed);
        Array.Clear(IsPaid);
        Spent = 0;
        for (int variable = 0; variable < Fixings.Length; variable++)
        {
            if (Fixings[variable] == Domain.Free && rows.With(variable).Count == 0)
            {
                Fixings[variable] = (sbyte)losses.BetterValue(variable);
            }
        }
    }

    public void CopyFrom(TableNode other)
    {
        other.IsListed.CopyTo(IsListed, 0);
        other.Fixings.CopyTo(Fixings, 0);
        other.IsPaid.CopyTo(IsPaid, 0);
        Spent = other.Spent;
        for (int row = 0; row < Tables.Length; row++)
        {
            if (IsListed[row])
            {
                Tables[row].CopyFrom(other.Tables[row]);
            }
        }
    }
}
