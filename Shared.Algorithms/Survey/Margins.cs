namespace Evenlight.Algorithms.Survey;

/// <summary>The strips along the top and the bottom of a frame, where cameras print their name and clock.</summary>
internal static class Margins
{
    /// <summary>Of the height, each. Banners are rarely taller.</summary>
    private const float Share = 0.1f;

    public static int Rows(int height) => (int)(Share * height);

    public static bool Contain(double y, int height) => y < Rows(height) || y >= height - Rows(height);
}
