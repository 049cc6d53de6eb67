namespace CutLift.Recovery;

/// <summary>Rewrites a cone over binaries in the simplest shape with the same points, for the diagrams' sake.</summary>
internal static class ConeShapes
{
    /// <summary>
    /// Takes out entries that are multiples of the right side t, as u − v is when both are: ‖(y, αt)‖ ≤ t says that
    /// ‖y‖ ≤ √(1 − α²)·t. A diagonal row that was written as a rotated cone is then diagonal again.
    /// </summary>
    public static Condition WithoutMultiplesOfBody(Condition cone)
    {
        Rounded share = 1;
        double lost = 0;
        var others = new List<Polynomial>();
        foreach (Polynomial entry in cone.Entries)
        {
            if (entry.IsZero)
            {
                lost += entry.Error;
            }
            else if (entry.RatioTo(cone.Body) is Rounded ratio && entry - (ratio * cone.Body) is { IsZero: true } rest)
            {
                share -= cone.Scale * cone.Scale * ratio * ratio;
                lost += rest.Error;
            }
            else
            {
                others.Add(entry);
            }
        }

        return share.Value < 1e-4 ? cone : cone with
        {
            Body = cone.Body + new Polynomial([], new Rounded(0, cone.Scale.Value * lost / Math.Sqrt(share.Value))),
            Scale = cone.Scale / share.Root(),
            Entries = [.. others],
        };
    }

    /// <summary>
    /// A rotated cone with a constant side has an entry e for which t − e is a constant k. With k > 0 it says that
    /// ‖y‖² ≤ k·(t + e), and if each y holds one binary, that is a knapsack row.
    /// </summary>
    public static Condition? AsKnapsack(Condition cone)
    {
        if (cone.Entries.Where(entry => entry.Monomials.Length > 1).Take(2).ToArray() is not [Polynomial dense])
        {
            return null;
        }

        Polynomial plus = (cone.Scale * dense) - cone.Body, minus = (-cone.Scale * dense) - cone.Body;
        (Polynomial constant, Polynomial other) = plus.Monomials.Length == 0 ? (plus, minus) : (minus, plus);
        if (constant.Monomials.Length > 0 || constant.Constant.Value <= 0)
        {
            return null;
        }

        Polynomial squares = Polynomial.Sum([.. cone.Entries.Where(entry => entry != dense).Select(y => y * y)]);
        Polynomial body = (cone.Scale * cone.Scale * squares) - (constant.Constant * other);
        return new Condition(cone.Name, body, cone.Forgiven * constant.Constant.Value);
    }

    /// <summary>False where the entries all start with different variables, as those of a diagonal row do.</summary>
    public static bool MayHaveRepeats(Condition cone)
    {
        var starts = new HashSet<int>(cone.Entries.Length);
        return !Array.TrueForAll(cone.Entries, entry => starts.Add(entry.Monomials is [var m, ..] ? m.First : -1));
    }

    /// <summary>Entries that are listed k times become one, √k times as long.</summary>
    public static Condition WithRepeatsMerged(Condition cone) => cone with
    {
        Entries =
        [
            .. cone.Entries.GroupBy(entry => entry, EqualityComparer<Polynomial>.Create(
                    (a, b) => a!.Constant == b!.Constant && a.Monomials.SequenceEqual(b.Monomials),
                    entry => entry.Monomials.Aggregate(entry.Constant.GetHashCode(), HashCode.Combine)))
                .Select(same => ((Rounded)same.Count()).Root() * same.Key),
        ],
    };
}
