using System.Runtime.Serialization;
using Akka.Actor;
using Akka.Serialization;
using MemoryPack;

namespace Evenlight.Messages;

/// <summary>Puts an <see cref="IMessage"/> on the wire. The schema is closed: no type name is ever read from it.</summary>
internal sealed class MessageSerializer(ExtendedActorSystem system) : SerializerWithStringManifest(system)
{
    /// <summary>Rises whenever a message, a task, a result or a data route changes shape, or a task gives other bytes, within one version of the product.</summary>
    public const string Protocol = "4";

    /// <summary>Any number above the 100 that Akka keeps for itself.</summary>
    public override int Identifier => 7070;

    public override string Manifest(object o) => Protocol;

    public override byte[] ToBinary(object obj) => MemoryPackSerializer.Serialize((IMessage)obj);

    public override object FromBinary(byte[] bytes, string manifest)
    {
        try
        {
            return (manifest == Protocol ? MemoryPackSerializer.Deserialize<IMessage>(bytes) : null)
                ?? throw new SerializationException($"A message of protocol {manifest} cannot be read by protocol {Protocol}.");
        }
        catch (MemoryPackSerializationException damage)
        {
            // The one kind of exception for which Akka drops the message and keeps the connection.
            throw new SerializationException("A message is damaged.", damage);
        }
    }
}
