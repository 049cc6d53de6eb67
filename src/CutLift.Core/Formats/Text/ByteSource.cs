using System.IO.Compression;
using System.Text;

namespace CutLift.Formats;

/// <summary>A file's text as bytes, with gzip, UTF-16 and UTF-32 undone. Each is known by the content.</summary>
internal sealed class ByteSource(Stream file) : IDisposable
{
    private readonly ReplayStream raw = new(file);
    private Stream? unpacked;
    private Stream? text;
    private bool ended;

    /// <summary>Gives 0 at the end of the text.</summary>
    /// <exception cref="InvalidDataException">The bytes are damaged or no text; the message says how.</exception>
    public int Read(Span<byte> buffer)
    {
        int count;
        try
        {
            count = ended ? 0 : (text ??= Open()).Read(buffer);
        }
        catch (InvalidDataException error) when (unpacked is not null)
        {
            throw new InvalidDataException("the gzip data is damaged or cut short", error);
        }
        catch (DecoderFallbackException error)
        {
            throw new InvalidDataException("the UTF-16 or UTF-32 text is damaged or cut short", error);
        }

        if (count == 0 && !ended)
        {
            ended = true;
            if (unpacked is not null && !GzipIsComplete(unpacked))
            {
                throw new InvalidDataException("the gzip data is cut short");
            }
        }

        return count;
    }

    public void Dispose()
    {
        text?.Dispose();
        unpacked?.Dispose();
        raw.Dispose();
        file.Dispose();
    }

    private Stream Open()
    {
        string? archive = raw.Peek(4) switch
        {
            [0x1F, 0x8B, ..] => "gzip",
            [0x50, 0x4B, 3, 4] => "zip",
            [0x42, 0x5A, 0x68, >= 0x31 and <= 0x39] => "bzip2",
            [0xFD, 0x37, 0x7A, 0x58] => "xz",
            [0x28, 0xB5, 0x2F, 0xFD] => "zstd",
            _ => null,
        };
        if (archive is not (null or "gzip"))
        {
            throw new InvalidDataException($"the file is packed with {archive}; unpack it, or use gzip");
        }

        unpacked = archive is null ? null : Unpack(raw);
        var bytes = new ReplayStream(unpacked ?? raw);
        Encoding? wide = bytes.Peek(4) switch
        {
            [0xFF, 0xFE, 0, 0] or [> 0, 0, 0, 0] => new UTF32Encoding(bigEndian: false, false, true),
            [0, 0, 0xFE, 0xFF] or [0, 0, 0, > 0] => new UTF32Encoding(bigEndian: true, false, true),
            [0xFF, 0xFE, ..] or [> 0, 0, _, _] => new UnicodeEncoding(bigEndian: false, false, true),
            [0xFE, 0xFF, ..] or [0, > 0, _, _] => new UnicodeEncoding(bigEndian: true, false, true),
            _ => null,
        };
        return wide is null ? bytes : Encoding.CreateTranscodingStream(bytes, wide, Encoding.UTF8);
    }

    [System.Diagnostics.CodeAnalysis.SuppressMessage(
        "Performance", "CA1859", Justification = "Keeps the compression library unloaded for a plain file.")]
    private static Stream Unpack(Stream packed) => new GZipStream(packed, CompressionMode.Decompress);

    /// <summary>
    /// GZipStream ends quietly where its input does. So it is offered one more member, which holds a single '!':
    /// only a decoder that has seen the end and the checksum of its last member unpacks just that.
    /// </summary>
    private bool GzipIsComplete(Stream gzip)
    {
        if (!raw.Exhausted)
        {
            // The decoder stopped by itself, at padding after a whole member.
            return true;
        }

        raw.Insert([0x1F, 0x8B, 8, 0, 0, 0, 0, 0, 0, 3, 0x53, 4, 0, 0xD3, 0xFF, 0x6B, 0x9E, 1, 0, 0, 0]);
        try
        {
            return gzip.ReadByte() == '!' && gzip.ReadByte() < 0;
        }
        catch (InvalidDataException)
        {
            return false;
        }
    }
}
