namespace CutLift.Solving.Tables;

/// <summary>A cost for each setting of a few variables. The first variable is the highest bit of a state.</summary>
internal sealed class Message
{
    /// <summary>Rows that share more variables agree on this many.</summary>
    public const int MostVariables = 8;

    private readonly int[] costs = new int[1 << MostVariables];
    private readonly byte[] here = new byte[MostVariables], there = new byte[MostVariables];

    public int Length { get; private set; }

    /// <summary>The row that it comes from.</summary>
    public int Sender { get; private set; }

    /// <summary>The variables, as bits of the receiver's points.</summary>
    public ReadOnlySpan<byte> Bits => here.AsSpan(0, Length);

    public ReadOnlySpan<byte> SenderBits => there.AsSpan(0, Length);

    public Span<int> Costs => costs.AsSpan(0, 1 << Length);

    public void Start(int sender) => (Sender, Length) = (sender, 0);

    public void Add(int bit, int senderBit)
    {
        if (Length < MostVariables)
        {
            here[Length] = (byte)bit;
            there[Length++] = (byte)senderBit;
        }
    }
}
