using System.Buffers;
using System.Text;

namespace CutLift.Formats;

/// <summary>Tells formulas such as <c>sqrt(v)</c> and <c>a²</c> from names such as <c>x(1,2)</c>.</summary>
/// <param name="names">All the names of a file.</param>
/// <param name="isVariable">Whether a word is one of them.</param>
/// <param name="isDeclared">Whether one of them stands under Bounds, Binaries or Generals.</param>
internal sealed class LpFormulas(IEnumerable<string> names, Predicate<string> isVariable, Predicate<string> isDeclared)
{
    private static readonly SearchValues<char> Marks = SearchValues.Create("([/|");
    private static readonly char[] Separators = [.. "()[],;+-*/^|"];

    private HashSet<string>? families;

    /// <summary>A quick test that most names fail.</summary>
    public static bool MayBeOne(string name) =>
        name.AsSpan().ContainsAny(Marks) || name.StartsWith("..", StringComparison.Ordinal) || !Ascii.IsValid(name);

    /// <summary>What the name looks like and what to write instead; null for an ordinary name.</summary>
    public string? Complaint(string name)
    {
        (string head, string index) = Split(name);
        if (IsCall(head, index))
        {
            return head.Length == 0 ? "is in parentheses, which LP does not have; multiply them out"
                : head.Equals("sqrt", StringComparison.OrdinalIgnoreCase)
                    ? "calls a function, which LP cannot; write sqrt(v) as t, with the row v - [ t ^ 2 ] <= 0"
                : "calls a function, which LP cannot; state it with rows and a new variable";
        }

        if (name is ['|', .., '|'])
        {
            return "is an absolute value or a norm, which LP does not have; state it with rows and a new variable";
        }

        if (head.Contains('/') && IsOverVariables(name))
        {
            return "is a quotient, which LP does not have; write a decimal coefficient before the variable";
        }

        return name.StartsWith("..", StringComparison.Ordinal) ? "stands for terms that are left out; write them all"
            : Ascii.IsValid(name) ? null
            : ComplaintOfCharacters(name, head);
    }

    /// <summary>The parts before and from the first bracket.</summary>
    private static (string Head, string Index) Split(string name) =>
        name.AsSpan().IndexOfAny('(', '[') is >= 0 and int open ? (name[..open], name[open..]) : (name, "");

    /// <summary>Words such as max, sum and power are left out, since they often name indexed variables.</summary>
    private static bool IsFunction(string word) => word.ToLowerInvariant()
        is "sqrt" or "sqr" or "cbrt" or "abs" or "norm" or "norm2" or "pow" or "exp" or "ln" or "log" or "log2"
        or "log10" or "sin" or "cos" or "tan";

    private string? ComplaintOfCharacters(string name, string head)
    {
        if (Typography.AdviceOn(head) is string advice)
        {
            return $"holds a sign that LP does not have; {advice}";
        }

        string plain = Typography.Lookalike(name);
        if (plain != name && isVariable(plain))
        {
            return $"only looks like the variable {Words.Quote(plain)}; type it again";
        }

        bool startsOddly = !char.IsAscii(name[0]) && (char.IsDigit(name[0]) || char.IsPunctuation(name[0]));
        return startsOddly || (Split(plain) is (string function, string arguments) && IsCall(function, arguments))
            ? "is a typeset number or formula; type it in plain characters"
            : null;
    }

    private bool IsCall(string head, string index) => index switch
    {
        ['(', ..] => head.Length == 0 || IsFunction(head) || (IsOverVariables(index) && !IsFamily(head)),
        ['[', ..] => IsFunction(head) && IsOverVariables(index),
        _ => false,
    };

    /// <summary>Whether the text holds variables, and nothing else but numbers and operators.</summary>
    private bool IsOverVariables(string text)
    {
        if (text is ['(', .. string inside, ')'] && isVariable(inside))
        {
            return true;
        }

        bool hasVariable = false;
        foreach (Range part in text.AsSpan().SplitAny(Separators))
        {
            ReadOnlySpan<char> word = text.AsSpan(part).TrimStart("0123456789.");
            if (!word.IsEmpty && !isVariable(word.ToString()))
            {
                return false;
            }

            hasVariable |= !word.IsEmpty;
        }

        return hasVariable;
    }

    /// <summary>Beside <c>x(s)</c> or <c>x(1)</c>, <c>x(t)</c> is a name even if <c>t</c> is a variable.</summary>
    private bool IsFamily(string head)
    {
        families ??=
        [
            .. names.Where(name => name.Contains('(') && (isDeclared(name) || !IsOverVariables(Split(name).Index)))
                .Select(name => Split(name).Head),
        ];
        return families.Contains(head);
    }
}
