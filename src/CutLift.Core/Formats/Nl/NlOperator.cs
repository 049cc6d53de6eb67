namespace CutLift.Formats;

/// <summary>An operator of the <c>.nl</c> format.</summary>
/// <param name="Name">As a modeller knows it.</param>
/// <param name="Arity">Its operands, or <see cref="Listed"/>.</param>
/// <param name="Function">The value of a function of one number that is not solved in general.</param>
internal sealed record NlOperator(string Name, int Arity, Func<double, double>? Function = null)
{
    /// <summary>The number of operands is in the file.</summary>
    public const int Listed = -1;

    public const int Plus = 0, Minus = 1, Times = 2, Divide = 3, Power = 5, Less = 6, Min = 11, Max = 12, Abs = 15;
    public const int Negate = 16, Root = 39, Sum = 54, Piecewise = 64, ToNumber = 76, Square = 77, OfNumber = 78;

    /// <summary>The codes of what a file marks with letters of their own.</summary>
    public const int Call = 79, Number = 80, Text = 81, Variable = 82;

    /// <summary>Null for a code that is no operator's.</summary>
    public static NlOperator? Of(int code) => code switch
    {
        13 => new("floor", 1, Math.Floor),
        14 => new("ceil", 1, Math.Ceiling),
        37 => new("tanh", 1, Math.Tanh),
        38 => new("tan", 1, Math.Tan),
        40 => new("sinh", 1, Math.Sinh),
        41 => new("sin", 1, Math.Sin),
        42 => new("log10", 1, Math.Log10),
        43 => new("log", 1, Math.Log),
        44 => new("exp", 1, Math.Exp),
        45 => new("cosh", 1, Math.Cosh),
        46 => new("cos", 1, Math.Cos),
        47 => new("atanh", 1, Math.Atanh),
        49 => new("atan", 1, Math.Atan),
        50 => new("asinh", 1, Math.Asinh),
        51 => new("asin", 1, Math.Asin),
        52 => new("acosh", 1, Math.Acosh),
        53 => new("acos", 1, Math.Acos),
        4 => new("mod", 2),
        48 => new("atan2", 2),
        55 => new("div", 2),
        56 => new("precision", 2),
        57 => new("round", 2),
        58 => new("trunc", 2),
        34 => new("not", 1),
        20 or 21 or 73 => new("and, or, iff", 2),
        22 or 23 or 24 or 28 or 29 or 30 => new("a comparison", 2),
        35 or 65 or 72 => new("if-then-else", 3),
        62 or 63 or 66 or 67 or 68 or 69 => new("atleast, atmost, exactly", 2),
        59 or 60 or 61 => new("count", Listed),
        70 or 71 => new("forall, exists", Listed),
        74 or 75 => new("alldiff", Listed),
        Piecewise => new("a piecewise-linear term", Listed),
        Call => new("an imported function", Listed),
        _ => null,
    };

    /// <summary>
    /// The arity of an operator that is solved, or of any other; null for a code that is no operator's.
    /// </summary>
    public static int? ArityOf(int code) => code switch
    {
        Abs or Negate or Root or Square => 1,
        Plus or Minus or Times or Divide or Power or Less or ToNumber or OfNumber => 2,
        Min or Max or Sum => Listed,
        _ => Of(code)?.Arity,
    };
}
