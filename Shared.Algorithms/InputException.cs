namespace Evenlight.Algorithms;

/// <summary>Input that cannot be used. The message is one sentence for the user, naming the input and the cause.</summary>
public class InputException : Exception
{
    /// <summary>Refuses input for the given reason.</summary>
    public InputException(string message, Exception? cause = null)
        : base(message, cause)
    {
    }
}
