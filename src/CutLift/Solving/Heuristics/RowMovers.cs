using Use = CutLift.Solving.Heuristics.RowValues.Use;

namespace CutLift.Solving.Heuristics;

/// <summary>For each row, the binaries whose flip would now lower it, and those whose flip would raise it.</summary>
internal sealed class RowMovers
{
    private readonly Use[] uses;
    private readonly double[] point;

    // The uses of row r are members[starts[r]..starts[r + 1]], and those before splits[r] would lower it.
    private readonly int[] starts, splits, members, inOrder, placeOf;

    public RowMovers(int rows, Use[] uses, Predicate<Use> isMovable, double[] point)
    {
        (this.uses, this.point) = (uses, point);
        (starts, splits) = (new int[rows + 1], new int[rows]);
        int[] movable = [.. Enumerable.Range(0, uses.Length).Where(k => isMovable(uses[k]))];
        Array.ForEach(movable, k => starts[uses[k].Row + 1]++);
        for (int row = 0; row < rows; row++)
        {
            starts[row + 1] += starts[row];
        }

        (members, inOrder) = (new int[movable.Length], new int[movable.Length]);
        placeOf = new int[uses.Length];
        int[] next = [.. starts];
        Array.ForEach(movable, k => inOrder[next[uses[k].Row]++] = k);
    }

    public double MeanEffect(int row)
    {
        double sum = 0;
        for (int i = starts[row]; i < starts[row + 1]; i++)
        {
            sum += Math.Abs(uses[inOrder[i]].Effect);
        }

        return sum / Math.Max(1, starts[row + 1] - starts[row]);
    }

    public void Reset()
    {
        for (int row = 0; row < splits.Length; row++)
        {
            (int front, int back) = (starts[row], starts[row + 1]);
            for (int i = starts[row]; i < starts[row + 1]; i++)
            {
                Put(inOrder[i], Lowers(inOrder[i]) ? front++ : --back);
            }

            splits[row] = front;
        }
    }

    /// <summary>Moves a use to the other side, because its variable has flipped.</summary>
    public void Flip(int use)
    {
        ref int split = ref splits[uses[use].Row];
        int from = placeOf[use], to = from < split ? --split : split++;
        Put(members[to], from);
        Put(use, to);
    }

    /// <summary>The uses whose flip would move a row down, or up, in no order.</summary>
    public ReadOnlySpan<int> Of(int row, bool down) =>
        down ? members.AsSpan(starts[row]..splits[row]) : members.AsSpan(splits[row]..starts[row + 1]);

    /// <summary>The variables of those, in the model's order.</summary>
    public IEnumerable<int> InOrder(int row, bool down)
    {
        for (int i = starts[row]; i < starts[row + 1]; i++)
        {
            if (Lowers(inOrder[i]) == down)
            {
                yield return VariableOf(inOrder[i]);
            }
        }
    }

    public int VariableOf(int use) => uses[use].Variable;

    private bool Lowers(int use) => uses[use].Effect > 0 == point[uses[use].Variable] > 0.5;

    private void Put(int use, int place)
    {
        members[place] = use;
        placeOf[use] = place;
    }
}
