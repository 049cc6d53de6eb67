using System.Runtime.InteropServices;
using CutLift.Modeling;

namespace CutLift.Formats;

/// <summary>
/// A model while its file is being read, when a variable's bounds and kind may still change.
/// It holds every reader to the input limits, and lets no number that is not finite into a model.
/// </summary>
internal sealed class ModelDraft(TextSource source)
{
    /// <summary>Solvers write an absent bound as a number of this size or more.</summary>
    public const double InfiniteBound = 1e20;

    /// <summary>The same for the side of a row, where large finite numbers do occur.</summary>
    public const double InfiniteSide = 1e30;

    private readonly List<Column> columns = [];
    private readonly List<Row> rows = [];
    private readonly List<(int Variable, long Line)> conditions = [];
    private long nonZeros;

    public NameTable Names { get; } = new();

    public int RowCount => rows.Count;

    public ref Column this[int variable] => ref CollectionsMarshal.AsSpan(columns)[variable];

    public static double Widen(double value, double infinite) =>
        Math.Abs(value) >= infinite ? value * double.PositiveInfinity : value;

    /// <summary>The variable of this name; a new one is continuous and not negative.</summary>
    public int Variable(ReadOnlySpan<byte> name) =>
        Names.Find(name) is >= 0 and int known ? known : Add(source.Name(name));

    public int Add(string name)
    {
        InputLimits.Require(source, columns.Count + 1, InputLimits.Variables, "variables");
        columns.Add(new Column { Upper = double.PositiveInfinity });
        return Names.Add(name);
    }

    public void SetLower(int variable, double value, long line) => this[variable].Lower = value < InfiniteBound
        ? Widen(value, InfiniteBound)
        : throw source.Error($"the lower bound of {Words.Quote(Names[variable])} is plus infinity", line);

    public void SetUpper(int variable, double value, long line) => this[variable].Upper = value > -InfiniteBound
        ? Widen(value, InfiniteBound)
        : throw source.Error($"the upper bound of {Words.Quote(Names[variable])} is minus infinity", line);

    /// <summary>Refuses sides that leave a row no finite value.</summary>
    public void RequireReachable(double lower, double upper, long line)
    {
        if (!(lower < double.PositiveInfinity && upper > double.NegativeInfinity))
        {
            throw source.Error("the row must reach infinity, which no point does", line);
        }
    }

    /// <summary>Readers call this before they store a coefficient.</summary>
    public void CountNonZero() => InputLimits.Require(source, ++nonZeros, InputLimits.NonZeros, "non-zeros");

    /// <summary>Adds a linear row, or a quadratic one where products are left after adding up repeats.</summary>
    public void AddRow(string? name, IEnumerable<Term> terms, List<Product>? products, double lower, double upper)
    {
        QuadraticRow? quadratic = products is { Count: > 0 } ? new(name, terms, products, lower, upper) : null;
        Row row = quadratic is { Products.Length: > 0 } ? quadratic : new LinearRow(name, terms, lower, upper);
        AddRow(
            row,
            row is LinearRow linear ? AreFinite(linear.Terms, []) : AreFinite(quadratic!.Terms, quadratic.Products));
    }

    public void AddCone(ConeRow cone) => AddRow(cone, AreFinite(cone.Terms, [], cone.Upper) && AreFinite(cone.Norm));

    /// <summary>Adds <c>terms + norms ≤ upper</c>, for one norm or more with positive scales.</summary>
    public void AddNorms(string name, List<Term> terms, ScaledNorm[] norms, double upper)
    {
        Row row = norms is [ScaledNorm only]
            ? new ConeRow(name, terms, only.Scale, only.Entries, upper)
            : new NormSumRow(name, terms, norms, upper);
        AddRow(row, AreFinite([.. terms], [], upper) && Array.TrueForAll(norms, norm => AreFinite(norm.Entries)));
    }

    /// <summary>Adds a row that holds where the literal does. Its variable may be declared binary later.</summary>
    public void AddIndicator(string? name, Literal condition, LinearRow consequence, long line)
    {
        conditions.Add((condition.Variable, line));
        AddRow(new IndicatorRow(name, condition, consequence), AreFinite(consequence.Terms, []));
    }

    /// <summary>Adds a special ordered set of type 1 or 2, whose members' coefficients are their weights.</summary>
    public void AddSet(string? name, int type, List<Term> members, long line)
    {
        Term[] order = [.. members.OrderBy(member => member.Coefficient)];
        var seen = new HashSet<int>();
        for (int k = 0; k < order.Length; k++)
        {
            if (!seen.Add(order[k].Variable))
            {
                throw source.Error($"{Words.Quote(Names[order[k].Variable])} is in the set twice", line);
            }

            if (type == 2 && k > 0 && order[k].Coefficient == order[k - 1].Coefficient)
            {
                string first = Words.Quote(Names[order[k - 1].Variable]);
                string second = Words.Quote(Names[order[k].Variable]);
                throw source.Error($"{first} and {second} have the same weight, so the SOS2 has no order", line);
            }
        }

        AddRow(new SosRow(name, type, Array.ConvertAll(order, member => member.Variable)), finite: true);
    }

    /// <summary>Rows with one name, which some formats allow, are told apart by a number.</summary>
    public Model Build(Objective objective, string name = "")
    {
        RequireNoOverflow(AreFinite(objective.Terms, objective.Products, objective.Constant), "the objective");
        var model = new Model { Name = name, Objective = objective };
        for (int j = 0; j < columns.Count; j++)
        {
            (double lower, double upper, bool integral) = columns[j];
            if (!columns[j].IsSemi)
            {
                model.AddVariable(Names[j], integral, lower, upper);
            }
            else if (model.AddSemiVariable(Names[j], integral, lower, upper) is SemiRow semi)
            {
                AddRow(semi, finite: true);
            }
        }

        foreach ((int j, long line) in conditions.Where(c => model.Variables[c.Variable].Kind != VariableKind.Binary))
        {
            throw source.Error($"the indicator's variable {Words.Quote(Names[j])} is not binary", line);
        }

        string[] rowNames = new NameSet().ClaimAll(
            rows.ConvertAll(row => row.Name),
            (given, i) => given.Length > 0 ? given : FormattableString.Invariant($"c{i + 1}"));
        for (int i = 0; i < rows.Count; i++)
        {
            rows[i].Name = rowNames[i];
            model.AddRow(rows[i]);
        }

        return model;
    }

    private static bool AreFinite(Term[] terms, Product[] products, double constant = 0) =>
        double.IsFinite(constant)
        && Array.TrueForAll(terms, term => double.IsFinite(term.Coefficient))
        && Array.TrueForAll(products, product => double.IsFinite(product.Coefficient));

    private static bool AreFinite(NormEntry[] norm) =>
        Array.TrueForAll(norm, entry => AreFinite(entry.Terms, [], entry.Offset));

    private void AddRow(Row row, bool finite)
    {
        InputLimits.Require(source, rows.Count + 1, InputLimits.Rows, "rows");
        RequireNoOverflow(finite, "a row");
        rows.Add(row);
    }

    private void RequireNoOverflow(bool finite, string place)
    {
        if (!finite)
        {
            throw source.Error($"numbers in {place} add up to more than a double holds");
        }
    }

    /// <summary>What is known of a variable so far.</summary>
    internal record struct Column(double Lower, double Upper, bool Integral)
    {
        /// <summary>Whether it may be 0 as well.</summary>
        public bool IsSemi { get; set; }
    }
}
