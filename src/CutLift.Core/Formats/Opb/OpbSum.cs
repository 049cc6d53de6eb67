using System.Runtime.InteropServices;
using CutLift.Modeling;

namespace CutLift.Formats;

/// <summary>A sum of products of at most two literals, multiplied out without rounding any integer.</summary>
internal sealed class OpbSum(TextSource source)
{
    private const int None = -1;

    private readonly Dictionary<(int First, int Second), double> coefficients = [];

    public double Constant => coefficients.GetValueOrDefault((None, None));

    public Term[] Terms =>
    [
        .. coefficients.Where(entry => entry.Key is (None, not None))
            .Select(entry => new Term(entry.Key.Second, entry.Value)),
    ];

    public List<Product> Products =>
    [
        .. coefficients.Where(entry => entry.Key.First != None)
            .Select(entry => new Product(entry.Key.First, entry.Key.Second, entry.Value)),
    ];

    /// <summary>The factors are on different variables, in rising order.</summary>
    public void Add(double coefficient, ReadOnlySpan<Literal> factors) => Add(coefficient, factors, (None, None));

    private void Add(double coefficient, ReadOnlySpan<Literal> factors, (int First, int Second) variables)
    {
        if (factors is [(int variable, bool negated), .. var others])
        {
            Add(negated ? -coefficient : coefficient, others, (variables.Second, variable));
            if (negated)
            {
                Add(coefficient, others, variables);
            }

            return;
        }

        ref double total = ref CollectionsMarshal.GetValueRefOrAddDefault(coefficients, variables, out _);
        double sum = total + coefficient;
        if (Math.Abs(sum) >= 1L << 53 && (sum - total != coefficient || sum - coefficient != total))
        {
            throw source.Unsupported("big integers whose sum a double cannot hold exactly");
        }

        total = sum;
    }
}
