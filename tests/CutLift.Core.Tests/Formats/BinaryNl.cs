using System.Globalization;
using System.Text;

namespace CutLift.Tests.Formats;

/// <summary>Turns the text of an <c>.nl</c> file into its binary form.</summary>
internal static class BinaryNl
{
    public static byte[] Of(string text, bool isBigEndian = false)
    {
        string[] lines = [.. text.TrimEnd().Split('\n').Select(line => line.Split('#')[0].Trim())];
        lines[0] = "b" + lines[0][1..];
        lines[5] = isBigEndian ? "0 1 2" : "0 1 1";
        List<byte> bytes = [.. Encoding.ASCII.GetBytes(string.Join('\n', lines[..10]) + "\n")];

        // The kinds of item: a 16-bit and a 32-bit integer, a double, and a name.
        string plainKinds = "";
        foreach (string line in lines[10..])
        {
            bool hasLetter = char.IsLetter(line[0]) || plainKinds == "dd";
            string[] words = line[(hasLetter ? 1 : 0)..].Split(' ', StringSplitOptions.RemoveEmptyEntries);
            string kinds =
                line[0] switch { 'n' => "d", 's' => "h", 'S' => "iit", 'F' => "iiit", > '9' => "iii", _ => plainKinds };
            plainKinds = line[0] switch
            {
                'r' or 'b' => "dd",
                'S' when (line[1] & 4) == 0 => "ii",
                > '9' => "id",
                _ => plainKinds,
            };
            bytes.AddRange(hasLetter ? [(byte)line[0]] : []);
            foreach ((string word, char kind) in words.Zip(kinds))
            {
                double number = kind == 't' ? word.Length : double.Parse(word, CultureInfo.InvariantCulture);
                byte[] item = kind == 'd' ? BitConverter.GetBytes(number)
                    : kind == 'h' ? BitConverter.GetBytes((short)number)
                    : BitConverter.GetBytes((int)number);
                bytes.AddRange(isBigEndian ? Enumerable.Reverse(item) : item);
                bytes.AddRange(kind == 't' ? Encoding.ASCII.GetBytes(word) : []);
            }
        }

        return [.. bytes];
    }
}
