namespace CutLift.Recovery;

/// <summary>
/// Finds the whole numbers behind a row that substitution has scaled by a pivot or by a rounded root.
/// </summary>
internal static class WholeNumbers
{
    /// <summary>Any numbers are nearly multiples of a unit that is small enough, so it may not be smaller.</summary>
    private const double MostUnits = 1e6;

    /// <summary>The same condition, with its body, its entries and its scale each made whole if they can be.</summary>
    public static Condition Restore(Condition condition)
    {
        Rounded bodyUnit = IsWhole(condition.Body) ? 1 : UnitOf([condition.Body]);
        bool isNormWhole = (condition.Scale / bodyUnit).IsWhole && Array.TrueForAll(condition.Entries, IsWhole);
        Rounded entryUnit = isNormWhole ? 1 : UnitOf(condition.Entries);
        Rounded scale = condition.Entries.Length == 0 ? 1 : condition.Scale * entryUnit / bodyUnit;
        double largest = condition.Body.Numbers.Max(number => number.Size) / bodyUnit.Value;
        double times = Denominator(scale, Math.Min(1000, MostUnits / largest)) ?? 1;
        return condition with
        {
            Body = condition.Body.Map(number => (number / bodyUnit * times).Snapped),
            Entries = Array.ConvertAll(condition.Entries, entry => entry.Map(number => (number / entryUnit).Snapped)),
            Scale = (scale * times).Snapped,
            Forgiven = condition.Forgiven / bodyUnit.Value * times,
        };
    }

    public static bool AreAllOf(Condition condition) => double.IsInteger(condition.Scale.Value)
        && condition.Entries.Append(condition.Body).All(part => part.All(number => double.IsInteger(number.Value)));

    private static bool IsWhole(Polynomial function) => function.All(number => number.IsWhole);

    /// <summary>The largest number of which all are whole multiples; 1 if there is none.</summary>
    private static Rounded UnitOf(Polynomial[] functions)
    {
        var all = new List<Rounded>(functions.Length);
        foreach (Polynomial function in functions)
        {
            foreach (Monomial monomial in function.Monomials)
            {
                all.Add(monomial.Coefficient);
            }

            if (!function.Constant.IsZero)
            {
                all.Add(function.Constant);
            }
        }

        if (all.Count == 0)
        {
            return 1;
        }

        Rounded smallest = all.MinBy(number => Math.Abs(number.Value));
        smallest = smallest with { Value = Math.Abs(smallest.Value) };
        double parts = 1, mostParts = MostUnits * smallest.Value / all.Max(number => number.Size);
        foreach (Rounded number in all)
        {
            if (Denominator(number / smallest * parts, mostParts / parts) is not double more)
            {
                return 1;
            }

            parts *= more;
        }

        return smallest / parts;
    }

    /// <summary>The least multiplier that makes the number whole, from its continued fraction.</summary>
    private static double? Denominator(Rounded number, double most)
    {
        double rest = Math.Abs(number.Value), before = 0, denominator = 1;
        while (denominator <= most)
        {
            if ((number * denominator).IsWhole)
            {
                return denominator;
            }

            rest = 1 / (rest - Math.Floor(rest));
            (before, denominator) = (denominator, (Math.Floor(rest) * denominator) + before);
        }

        return null;
    }
}
