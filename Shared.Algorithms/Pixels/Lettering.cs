using System.Numerics;
using Evenlight.Algorithms.Numerics;

namespace Evenlight.Algorithms.Pixels;

/// <summary>Digits and capitals drawn as strokes, so that rendering depends on no installed font.</summary>
internal static class Lettering
{
    private const float GridHeight = 8, Advance = 7.4f, StrokeWidth = 1.15f;

    /// <summary>Strokes through points written as a column (0 to 5) and a row (0 to 8, downwards).</summary>
    private static readonly Dictionary<char, string> Glyphs = new()
    {
        ['0'] = "10 40 51 57 48 18 07 01 10",
        ['1'] = "12 30 38",
        ['2'] = "01 10 40 51 53 07 08 58",
        ['3'] = "01 10 40 51 53 44 24,44 55 57 48 18 07",
        ['4'] = "48 40 30 05 06 56",
        ['5'] = "50 00 03 43 54 57 48 18 07",
        ['6'] = "40 20 02 07 18 48 57 54 43 03",
        ['7'] = "00 50 51 28",
        ['8'] = "14 03 01 10 40 51 53 44 14 05 07 18 48 57 55 44",
        ['9'] = "18 38 56 51 40 10 01 04 15 55",
        ['-'] = "14 44",
        [':'] = "22 23,26 27",
        ['A'] = "08 20 30 58,16 46",
        ['B'] = "04 44 53 51 40 00 08 48 57 55 44",
        ['C'] = "51 40 10 01 07 18 48 57",
        ['D'] = "00 30 52 56 38 08 00",
        ['E'] = "50 00 08 58,04 44",
        ['F'] = "50 00 08,04 44",
        ['G'] = "51 40 10 01 07 18 48 57 54 34",
        ['H'] = "00 08,50 58,04 54",
        ['I'] = "10 50,18 58,30 38",
        ['J'] = "50 57 48 18 07",
        ['K'] = "00 08,50 04 58",
        ['L'] = "00 08 58",
        ['M'] = "08 00 35 60 68",
        ['N'] = "08 00 58 50",
        ['O'] = "10 40 51 57 48 18 07 01 10",
        ['P'] = "08 00 40 51 53 44 04",
        ['Q'] = "10 40 51 57 48 18 07 01 10,36 58",
        ['R'] = "08 00 40 51 53 44 04,34 58",
        ['S'] = "51 40 10 01 03 14 44 55 57 48 18 07",
        ['T'] = "00 60,30 38",
        ['U'] = "00 07 18 48 57 50",
        ['V'] = "00 38 60",
        ['W'] = "00 18 33 58 60",
        ['X'] = "00 58,50 08",
        ['Y'] = "00 34 60,34 38",
        ['Z'] = "00 50 08 58",
    };

    /// <summary>Of the plate, in pixels.</summary>
    public static int WidthOf(string text, int height) => (int)(((text.Length * Advance) + GridHeight) * (height / (2 * GridHeight)));

    /// <summary>Writes white text on a dark plate whose top left corner is given. Other characters leave a space.</summary>
    /// <param name="height">Of the plate, in pixels.</param>
    /// <param name="opacity">Of the plate.</param>
    public static void Label(LinearImage image, string text, int left, int top, int height, float opacity = 1)
    {
        float unit = height / (2 * GridHeight), margin = GridHeight / 2;
        var strokes = text.Select(Strokes).ToArray();
        int right = Math.Min(image.Width, left + WidthOf(text, height));
        for (int y = top; y < Math.Min(image.Height, top + height); y++)
        {
            for (int x = left; x < right; x++)
            {
                Vector2 at = (new Vector2(x - left + 0.5f, y - top + 0.5f) / unit) - new Vector2(margin + 1, margin);
                int place = Math.Clamp((int)((at.X + 1) / Advance), 0, text.Length - 1);
                at.X -= place * Advance;
                float distance = GridHeight;
                foreach ((Vector2 from, Vector2 to) in strokes[place])
                {
                    distance = MathF.Min(distance, Distance(at, from, to));
                }

                float ink = Ramp.Line(distance, StrokeWidth, 1 / unit);
                for (int c = 0; c < 3; c++)
                {
                    image[c][x, y] = float.Lerp(float.Lerp(image[c][x, y], 0.008f, opacity), 0.95f, ink * ink);
                }
            }
        }
    }

    private static (Vector2 From, Vector2 To)[] Strokes(char character) =>
    [
        .. Glyphs.GetValueOrDefault(character, "").Split(',', StringSplitOptions.RemoveEmptyEntries)
            .Select(line => line.Split(' ').Select(point => new Vector2(point[0] - '0', point[1] - '0')))
            .SelectMany(points => points.Zip(points.Skip(1))),
    ];

    private static float Distance(Vector2 point, Vector2 from, Vector2 to) =>
        Vector2.Distance(
            point, Vector2.Lerp(from, to, Math.Clamp(Vector2.Dot(point - from, to - from) / Vector2.DistanceSquared(from, to), 0, 1)));
}
