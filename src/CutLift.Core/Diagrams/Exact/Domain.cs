namespace CutLift.Diagrams.Exact;

/// <summary>The entries of a domain, which says for each variable that it is fixed at 0, fixed at 1, or free.</summary>
internal static class Domain
{
    public const sbyte Free = -1;

    public static sbyte[] AllFree(int variables)
    {
        sbyte[] domain = new sbyte[variables];
        Array.Fill(domain, Free);
        return domain;
    }

    /// <summary>The entry of a binary variable with these bounds.</summary>
    public static sbyte Of(double lower, double upper) => lower > 0.5 ? (sbyte)1 : upper < 0.5 ? (sbyte)0 : Free;
}
