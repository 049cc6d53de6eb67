using System.Text;

namespace CutLift.Formats;

/// <summary>Numbers names as they appear, and finds them again from a file's bytes without making a string.</summary>
internal sealed class NameTable
{
    private readonly List<string> names = [];
    private readonly Dictionary<string, int>.AlternateLookup<ReadOnlySpan<char>> indices =
        new Dictionary<string, int>(StringComparer.Ordinal).GetAlternateLookup<ReadOnlySpan<char>>();

    private char[] characters = new char[64];

    public int Count => names.Count;

    public string this[int index] => names[index];

    /// <summary>The name's number, or −1.</summary>
    public int Find(ReadOnlySpan<byte> name)
    {
        if (characters.Length < name.Length)
        {
            characters = new char[2 * name.Length];
        }

        int length = Encoding.UTF8.GetChars(name, characters);
        return indices.TryGetValue(characters.AsSpan(0, length), out int index) ? index : -1;
    }

    public int Find(string name) => indices.Dictionary.GetValueOrDefault(name, -1);

    public int Add(string name)
    {
        indices.Dictionary.Add(name, names.Count);
        names.Add(name);
        return names.Count - 1;
    }
}
