using Evenlight.Algorithms;

namespace Evenlight.Imaging;

/// <summary>A file that gives no picture. The message is the cause, in words that can follow the file's name.</summary>
internal sealed class UnreadableImageException(string reason, string message, Exception? cause = null) : InputException(message, cause)
{
    /// <summary>One of the codes of <see cref="Unreadable"/>.</summary>
    public string Reason => reason;
}

/// <summary>The stable codes for why a file gives no picture.</summary>
internal static class Unreadable
{
    public const string Empty = "empty";
    public const string Truncated = "truncated";
    public const string NotAnImage = "not-an-image";
    public const string Corrupt = "corrupt";
    public const string Unsupported = "unsupported";
    public const string TooLarge = "too-large";

    /// <summary>The file has gone since it was listed, or may not be read.</summary>
    public const string Missing = "missing";
}
