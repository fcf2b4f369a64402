import { checkOneOf, refuseType } from '../core/check.js';
import type { PackageChange } from '../packages/change.js';
import { uidFor } from '../uid/arithmetic.js';
import type { UserInfo } from '../users/records.js';

/** A user was added or removed. */
export interface UserEvent {
  readonly userId: number;
  readonly user: UserInfo;
}

/** A uid was removed for one user. The ANDROID_ID (SSAID) that was stored for that uid is deleted with it. */
export interface UidEvent {
  readonly userId: number;
  readonly uid: number;
}

/** A package was added or removed for one user. */
export interface PackageEvent extends UidEvent {
  readonly packageName: string;
}

/** What the listener of each event receives. */
export interface DeviceEvents {
  'user-added': UserEvent;
  'user-removed': UserEvent;
  /**
   * Sent once for each affected user. `replacing` is true for an update, or for the removal of a system app's update.
   */
  'package-added': PackageEvent & { readonly replacing: boolean };
  'package-removed': PackageEvent;
  'uid-removed': UidEvent;
}

type EventName = keyof DeviceEvents;
type Listener<Name extends EventName> = (event: DeviceEvents[Name]) => void;
type Subscriptions<Names extends EventName = EventName> = { [Name in Names]?: Set<Listener<Name>> };

const EVENT_NAMES: readonly EventName[] = [
  'user-added',
  'user-removed',
  'package-added',
  'package-removed',
  'uid-removed',
];

/** Queues events during a change, and delivers them to the listeners once the change is complete. */
export class EventQueue {
  readonly #subscriptions: Subscriptions = {};
  readonly #pending: (() => void)[] = [];
  #isDelivering = false;

  on<Name extends EventName>(name: Name, listener: Listener<Name>): () => void {
    checkOneOf(name, 'event', EVENT_NAMES);
    if (typeof listener !== 'function') refuseType('listener', 'a function', listener);

    const subscriptions: Subscriptions<Name> = this.#subscriptions;
    const listeners = subscriptions[name] ?? new Set<Listener<Name>>();
    subscriptions[name] = listeners;

    // Wrap the listener, so that subscribing the same function twice adds two entries to the set.
    const subscription = (event: DeviceEvents[Name]): void => listener(event);
    listeners.add(subscription);
    return (): void => {
      listeners.delete(subscription);
    };
  }

  queueUser(name: 'user-added' | 'user-removed', user: UserInfo): void {
    this.#queue(name, { userId: user.id, user: Object.freeze({ ...user }) });
  }

  queuePackage({ packageName, appId, addedFor, replacedFor, removedFor, uidRemovedFor }: PackageChange): void {
    const about = (userId: number): PackageEvent => ({ packageName, userId, uid: uidFor(userId, appId) });
    for (const userId of replacedFor) this.#queue('package-added', { ...about(userId), replacing: true });
    for (const userId of addedFor) this.#queue('package-added', { ...about(userId), replacing: false });
    for (const userId of removedFor) this.#queue('package-removed', about(userId));
    for (const userId of uidRemovedFor) this.#queue('uid-removed', { userId, uid: uidFor(userId, appId) });
  }

  /**
   * Delivers all queued events, then throws any errors that the listeners threw. If a listener changes the device, the
   * new events are added to the end of the queue.
   */
  deliver(): void {
    if (this.#isDelivering || this.#pending.length === 0) return;

    this.#isDelivering = true;
    const errors: unknown[] = [];
    // A listener that changes the device appends to `#pending`, and this loop also visits the new entries.
    for (const delivery of this.#pending) {
      try {
        delivery();
      } catch (error) {
        errors.push(error);
      }
    }
    this.#pending.length = 0;
    this.#isDelivering = false;

    if (errors.length > 1) throw new AggregateError(errors, `${errors.length} event listeners threw`);
    if (errors.length === 1) throw errors[0];
  }

  #queue<Name extends EventName>(name: Name, event: DeviceEvents[Name]): void {
    const listeners: Subscriptions[Name] = this.#subscriptions[name];
    if (listeners === undefined) return;
    Object.freeze(event);
    for (const listener of listeners) {
      this.#pending.push(() => {
        // An earlier listener may have unsubscribed this one.
        if (listeners.has(listener)) listener(event);
      });
    }
  }
}
