using CutLift.Modeling;

namespace CutLift.Recovery;

/// <summary>The variables of a row, unsorted and with repeats, which is far cheaper than its support.</summary>
internal static class Mentions
{
    public static bool Any(Row row, Predicate<int> test) => row switch
    {
        LinearRow linear => Any(linear.Terms, test),
        QuadraticRow quadratic => Any(quadratic.Terms, test)
            || Array.Exists(quadratic.Products, pair => test(pair.First) || test(pair.Second)),
        ConeRow cone => Any(cone.Terms, test) || Array.Exists(cone.Norm, entry => Any(entry.Terms, test)),
        _ => Array.Exists(row.Support(), test),
    };

    public static void ForEach(Row row, Action<int> visit) => Any(row, variable =>
    {
        visit(variable);
        return false;
    });

    private static bool Any(Term[] terms, Predicate<int> test)
    {
        foreach (Term term in terms)
        {
            if (test(term.Variable))
            {
                return true;
            }
        }

        return false;
    }
}
