using CutLift.Modeling;

namespace CutLift.Formats;

/// <summary>
/// Gives atoms variables of their own. Where a larger value can only do harm, the helper is just kept from being too
/// small, and the other way round. That keeps a convex model convex.
/// </summary>
internal sealed class HelperColumns(ModelDraft draft, Algebra algebra, KnownSigns signs, FormulaRows rows)
{
    /// <summary>A bound that only restates a range is widened by this share, so that no solution lies on it.</summary>
    private const double Margin = 1e-3;

    private readonly Dictionary<int, int> columnOf = [];
    private readonly HashSet<(int Atom, int Direction)> tied = [];
    private readonly HashSet<Formula> defined = [];
    private readonly List<(int Column, Func<double[], double[], double> Value)> values = [];
    private readonly Dictionary<string, int> lastNumbers = [];

    /// <summary>How to work out all helpers so far; null if there is none.</summary>
    public DerivedVariables? Derived =>
        values.Count == 0 ? null : DerivedFrom([.. algebra.Atoms], [.. values]);

    /// <summary>
    /// The formula in variables alone. It is at least the given one for the direction 1, at most for −1, and the same
    /// for 0. Each can be the same.
    /// </summary>
    public Formula Replace(string owner, Formula formula, int direction)
    {
        if (!formula.HasAtom)
        {
            return formula;
        }

        var plain = new Formula(formula.Constant);
        foreach ((int index, double coefficient) in formula.Terms)
        {
            plain.Add(new Term(Column(owner, index, direction * Math.Sign(coefficient)), coefficient));
        }

        foreach ((int first, int second, double coefficient) in formula.Products)
        {
            int own = direction * Math.Sign(coefficient);
            RequireTame(first, second, own);
            int i = Column(owner, first, own * algebra.RangeOf(second).Sign);
            int j = Column(owner, second, own * algebra.RangeOf(first).Sign);
            plain.Add(new Product(i, j, coefficient));
            if (first != second)
            {
                Confine(first, i);
                Confine(second, j);
            }

            if (first == second && own < 0 && IsSum(first))
            {
                Sign(i, algebra[first].Range.Sign is not 0 and int sign ? sign : signs.Of(algebra[first].Argument));
            }
        }

        return plain;
    }

    /// <summary>Rules out the points at which a root has no value.</summary>
    public void RequireDefined(string owner, Formula radicand)
    {
        if (defined.Add(radicand) && Radicands.MayBeNegative(radicand, algebra))
        {
            rows.Add($"{owner}_defined", radicand.Copy(), Bounds.AtLeast(0));
        }
    }

    private static DerivedVariables DerivedFrom(
        Atom[] atoms, (int Column, Func<double[], double[], double> Value)[] helpers) =>
        new(Array.ConvertAll(helpers, helper => helper.Column), point =>
        {
            double[] known = new double[atoms.Length];
            for (int k = 0; k < atoms.Length; k++)
            {
                known[k] = atoms[k].ValueAt(point, known);
            }

            return Array.ConvertAll(helpers, helper => helper.Value(point, known));
        });

    private static Bounds SidesFor(int direction) =>
        direction == 0 ? new Bounds(0, 0) : direction > 0 ? Bounds.AtMost(0) : Bounds.AtLeast(0);

    private bool IsSum(int index) =>
        algebra.Is(index, AtomKind.Group) && algebra[index].Argument is { Products: [], HasAtom: false };

    private bool IsProductOfBinaries(int index) => algebra.Is(index, AtomKind.Group)
        && algebra[index].Argument is { Constant: 0, Terms: [], Products: [{ Coefficient: 1 } pair] }
        && IsBinary(pair.First) && (pair.First == pair.Second || IsBinary(pair.Second));

    private bool IsBinary(int index) => algebra.IsBinary(index) || IsProductOfBinaries(index);

    /// <summary>
    /// SCIP cannot be trusted with products on top of other nonlinear rows. A binary factor only switches the other,
    /// and a square that is kept small is convex.
    /// </summary>
    private void RequireTame(int first, int second, int direction)
    {
        bool isNested = (first < 0 && !IsSum(first)) || (second < 0 && !IsSum(second));
        if (isNested && !IsBinary(first) && !IsBinary(second)
            && !(first == second && direction > 0 && algebra.RangeOf(first).Sign != 0))
        {
            throw algebra.Is(first, AtomKind.Reciprocal) || algebra.Is(second, AtomKind.Reciprocal)
                ? Quotient.Refusal
                : FormulaException.Unsupported("a product or power of nonlinear terms that is not convex");
        }
    }

    private int Column(string owner, int index, int direction)
    {
        if (index >= 0)
        {
            return index;
        }

        Atom atom = algebra[index].Kind == AtomKind.Reciprocal ? throw Quotient.Refusal : algebra[index];
        if (!columnOf.TryGetValue(index, out int column))
        {
            columnOf[index] = column = NewColumn(owner, index);
        }

        // Recovery takes a sum out again only where an equality defines it.
        direction = IsSum(index) ? 0 : direction;
        if (!tied.Contains((index, 0)) && tied.Add((index, direction)))
        {
            Tie(draft.Names[column], atom, column, direction);
        }

        return column;
    }

    private int NewColumn(string owner, int index)
    {
        Atom atom = algebra[index];
        string stem = atom.Kind switch { AtomKind.Root => "root", AtomKind.Max => "max", _ => "factor" };
        int column = Add($"{owner}_{stem}", (_, atoms) => atoms[~index]);
        if (atom.Kind == AtomKind.Max || IsProductOfBinaries(index))
        {
            draft[column] = new(atom.Range.Lower, atom.Range.Upper, Integral: atom.Kind != AtomKind.Max);
        }
        else if (!IsSum(index))
        {
            Sign(column, atom.Range.Sign);
        }

        return column;
    }

    private int Add(string stem, Func<double[], double[], double> value)
    {
        string name;
        do
        {
            name = FormattableString.Invariant($"{stem}{lastNumbers[stem] = lastNumbers.GetValueOrDefault(stem) + 1}");
        }
        while (draft.Names.Find(System.Text.Encoding.UTF8.GetBytes(name)) >= 0);

        int column = draft.Add(name);
        draft[column].Lower = double.NegativeInfinity;
        values.Add((column, value));
        return column;
    }

    /// <summary>A search cannot close in on a product of two variables unless they have bounds.</summary>
    private void Confine(int index, int column)
    {
        if (index < 0 && !draft[column].Integral)
        {
            (double lower, double upper) = algebra[index].Range;
            draft[column].Lower = Math.Max(draft[column].Lower, lower - (Margin * Math.Abs(lower)));
            draft[column].Upper = Math.Min(draft[column].Upper, upper + (Margin * Math.Abs(upper)));
        }
    }

    private void Sign(int column, int sign)
    {
        draft[column].Lower = Math.Max(draft[column].Lower, sign > 0 ? 0 : double.NegativeInfinity);
        draft[column].Upper = Math.Min(draft[column].Upper, sign < 0 ? 0 : double.PositiveInfinity);
    }

    private void Tie(string name, Atom atom, int column, int direction)
    {
        if (atom.Kind == AtomKind.Root)
        {
            TieRoot(name, atom.Argument, column, direction);
            return;
        }

        if (atom.Kind == AtomKind.Group || direction >= 0)
        {
            Bounds sides = SidesFor(atom.Kind == AtomKind.Group ? direction : 1);
            Array.ForEach(atom.Arguments, argument => rows.Add(name, argument.Copy().Add(new Term(column, -1)), sides));
        }

        if (atom.Kind == AtomKind.Max && direction <= 0)
        {
            TieToOneArgument(name, atom.Arguments, column);
        }
    }

    /// <summary>Small variances are scaled up, or the rule would forgive the row more than their whole sum.</summary>
    private void TieRoot(string name, Formula radicand, int column, int direction)
    {
        double largest = radicand.Terms.Select(term => term.Coefficient)
            .Concat(radicand.Products.Select(pair => pair.Coefficient)).Max(Math.Abs);
        double scale = Radicands.ScaleToOne(largest);
        rows.Add(name, radicand.Copy().Add(new Product(column, column, -1)).Scale(scale), SidesFor(direction));
        if (direction > 0)
        {
            RequireDefined(name, radicand);
        }
    }

    /// <summary>A binary picks the argument that the helper must not exceed. Of two, one binary picks either.</summary>
    private void TieToOneArgument(string name, Formula[] arguments, int column)
    {
        var picks = new List<Term>();
        for (int k = 0; k < arguments.Length; k++)
        {
            int own = k;
            bool isOther = arguments.Length == 2 && k == 1;
            if (!isOther)
            {
                picks.Add(new Term(Add($"{name}_pick", (point, atoms) => Largest(point, atoms) == own ? 1 : 0), 1));
                draft[picks[^1].Variable] = new(0, 1, Integral: true);
            }

            Formula argument = arguments[k].Products is [] ? arguments[k] : algebra.Group(arguments[k]);
            Formula room = Replace(name, argument, -1).Copy().Add(new Term(column, -1));
            var consequence = new LinearRow(null, room.Terms, -room.Constant, double.PositiveInfinity);
            draft.AddIndicator(name, new Literal(picks[^1].Variable, isOther), consequence, line: 0);
        }

        if (picks.Count > 1)
        {
            draft.AddRow(name, picks, null, 1, 1);
        }

        int Largest(double[] point, double[] atoms) =>
            Enumerable.Range(0, arguments.Length).MaxBy(k => arguments[k].ValueAt(point, atoms));
    }
}
