namespace CutLift.Formats;

/// <summary>Lets a reader look at the start of a stream that cannot seek, and put bytes in front of the rest.</summary>
internal sealed class ReplayStream(Stream inner) : Stream
{
    private ReadOnlyMemory<byte> pending;

    /// <summary>Whether a read has met the end of the inner stream.</summary>
    public bool Exhausted { get; private set; }

    public override bool CanRead => true;

    public override bool CanSeek => false;

    public override bool CanWrite => false;

    public override long Length => throw new NotSupportedException();

    public override long Position
    {
        get => throw new NotSupportedException();
        set => throw new NotSupportedException();
    }

    /// <summary>The first bytes, which are then read again.</summary>
    public ReadOnlySpan<byte> Peek(int count)
    {
        byte[] start = new byte[count];
        pending = start.AsMemory(0, inner.ReadAtLeast(start, count, throwOnEndOfStream: false));
        return pending.Span;
    }

    public void Insert(byte[] bytes) => pending = bytes;

    public override int Read(Span<byte> buffer)
    {
        if (pending.IsEmpty)
        {
            int read = inner.Read(buffer);
            Exhausted |= read == 0 && !buffer.IsEmpty;
            return read;
        }

        int count = Math.Min(buffer.Length, pending.Length);
        pending.Span[..count].CopyTo(buffer);
        pending = pending[count..];
        return count;
    }

    public override int Read(byte[] buffer, int offset, int count) => Read(buffer.AsSpan(offset, count));

    public override void Flush() => throw new NotSupportedException();

    public override long Seek(long offset, SeekOrigin origin) => throw new NotSupportedException();

    public override void SetLength(long value) => throw new NotSupportedException();

    public override void Write(byte[] buffer, int offset, int count) => throw new NotSupportedException();
}
